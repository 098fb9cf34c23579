"""What a file leaves open. It is asked, never guessed."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Question:
    key: str
    label: str  # beside the answer's field
    text: str  # names the cause
    choices: Mapping[str, str] = field(default_factory=dict)  # none: the answer is an ISO date


class Unclear(Exception):
    """Reading cannot go on without an answer. It is no `Refused`, because it is not one row's fault."""

    def __init__(self, question: Question) -> None:
        super().__init__(question.text)
        self.question = question


@dataclass
class Answers:
    """An answer counts only where the file itself leaves doubt, so an old one cannot overrule a new file."""

    given: Mapping[str, str] = field(default_factory=dict)
    remembered: Mapping[str, str] = field(default_factory=dict)
    asked: dict[str, Question] = field(default_factory=dict)

    def offer(self, question: Question) -> str | None:
        """For a question that reading can do without."""
        self.asked.setdefault(question.key, question)
        return self.to(question.key)

    def ask(self, question: Question) -> str:
        if (answer := self.offer(question)) is None:
            raise Unclear(question)
        return answer

    def to(self, key: str) -> str | None:
        answer, choices = self.given.get(key) or self.remembered.get(key), self.asked[key].choices
        return answer if not choices or answer in choices else None
