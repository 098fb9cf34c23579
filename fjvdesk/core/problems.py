"""What is wrong with some input, said in Danish and with its place."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Problem:
    message: str
    place: str = ""
    row: int | None = None
    field: str = ""  # lets a form show the message beside the field that it is about

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class Refused(Exception):
    """The input cannot be used, and nothing was changed."""

    def __init__(self, *problems: Problem | str, field: str = "") -> None:
        self.problems = tuple(
            Problem(problem, field=field) if isinstance(problem, str) else problem for problem in problems
        )
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def at(self, place: str) -> "Refused":
        """The same refusal, with `place` on the problems that have none."""
        return type(self)(*(replace(problem, place=problem.place or place) for problem in self.problems))


class Missing(Refused):
    """A fact that the calculation needs was not given."""


def refuse_any(problems: Iterable[Problem]) -> None:
    if listed := list(problems):
        raise Refused(*listed)
