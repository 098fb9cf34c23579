"""What a file leaves open. It is asked, never guessed."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from fjvdesk.core.problems import Refused


@dataclass(frozen=True)
class Question:
    key: str
    label: str  # beside the answer's field
    text: str  # names the cause
    choices: Mapping[str, str] = field(default_factory=dict)  # none: the answer is an ISO date, or else `in_words`
    suggestion: str = ""  # stands in the window's field until it is changed. A command never uses it
    in_words: bool = False


class Unclear(Exception):
    """Reading cannot go on without an answer. It is no `Refused`, because it is not one row's fault."""

    def __init__(self, question: Question, *others: Question) -> None:
        self.question = question
        self.questions = (question, *others)
        super().__init__(" ".join(asked.text for asked in self.questions))


@dataclass
class FileAnswers:
    """The answers about one file. One counts only where the file leaves doubt, so it cannot overrule the file."""

    given: Mapping[str, str] = field(default_factory=dict)
    remembered: Mapping[str, str] = field(default_factory=dict)
    asked: dict[str, Question] = field(default_factory=dict)
    suggesting: bool = False  # suggestions are shown to the user, so they count as answers
    unanswered: dict[str, Question] = field(default_factory=dict)
    _gathering: bool = False

    def offer(self, question: Question) -> str | None:
        """Notes a question that reading can do without, and returns its answer if it has one."""
        self.asked.setdefault(question.key, question)
        return self.to(question.key)

    def ask(self, question: Question) -> str:
        """The answer to a question that must be answered, or else `Unclear`.

        Within `one_round`, a stand-in is returned instead, so that reading can go on to the next question.
        """
        answer = self.offer(question)
        if answer is not None:
            return answer
        self.unanswered.setdefault(question.key, question)
        if not self._gathering:
            raise Unclear(question)
        return question.suggestion or next(iter(question.choices), "")

    def to(self, key: str) -> str | None:
        """The answer to a question that has been asked: given, remembered or suggested."""
        question = self.asked[key]
        answer = self.given.get(key) or self.remembered.get(key)
        if answer and (not question.choices or answer in question.choices):
            return answer
        if self.suggesting and question.suggestion:
            return question.suggestion
        return None

    @contextmanager
    def one_round(self) -> Iterator[None]:
        """Raises `Unclear` at its end, with every question that was asked in vain.

        Missing columns are raised as they are, and `unanswered` then holds the questions that go with them.
        """
        self._gathering = True
        try:
            yield
        except Refused as refused:
            # Any other refusal may have been caused by a stand-in.
            if not self.unanswered or refused.problems[0].field == "columns":
                raise
        finally:
            self._gathering = False
        if self.unanswered:
            raise Unclear(*self.unanswered.values())
