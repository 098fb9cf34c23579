"""Numbers as files spell them. Only one like 1.234 can mean two things, and then the rest of the file decides."""

import re
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import unit_named
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.table import Figure

MARKS = {"comma": ",", "point": "."}
_PARTS = re.compile(
    r"(?:kr\.?|dkk)?\s*(?P<sign>[-+]?)\s*(?P<digits>[0-9.,][0-9.,'’\s]*?)(?P<exponent>e[-+]?[0-9]{1,2})?"
    r"(?P<ending>,-|-)?\s*(?P<unit>[a-z].*)?",
    re.IGNORECASE,
)
# By decimal mark: the whole part, which the other mark may group in thousands, and the fraction.
_FORMS = {
    mark: re.compile(
        rf"([0-9]{{0,12}}|[1-9][0-9]{{0,2}}(?:[{other}'’\s][0-9]{{3}}){{1,3}})(?:[{mark}]([0-9]{{1,20}}))?"
    )
    for mark, other in (",.", ".,")
}
_FINE = re.compile(r"^[^.,]*[.,][0-9]{3,}\s*$")
_NOT_DIGITS = re.compile(r"[^0-9]")


def meanings(text: str) -> tuple[dict[str, Decimal], str]:
    """What the text is worth under each decimal mark that it fits, and any unit that follows it.

    »1.234 kWh« is 1234 under a decimal comma and 1.234 under a decimal point. »1.234,5« fits only the comma.
    """
    typed = text.strip().lstrip("'").replace("−", "-").replace("–", "-") if len(text) < 60 else ""
    if typed.startswith("(") and typed.endswith(")"):
        typed = f"-{typed[1:-1]}"
    parts = _PARTS.fullmatch(typed)
    unit = unit_named(parts["unit"]) if parts and parts["unit"] else ""
    values = _values_by_mark(parts, type(text) is Figure) if parts else {}
    if not values or unit is None or any(abs(value) >= 10**12 for value in values.values()):
        raise Refused(f"»{text.strip()[:40]}« er ikke et tal. Skriv fx 1234,5.")
    if type(text) is not Figure and any(int(value.as_tuple().exponent) > 0 for value in values.values()):
        raise Refused(f"»{text.strip()}« er forkortet af regnearket og kan have mistet cifre. Skriv hele tallet.")
    return values, unit


def _values_by_mark(parts: re.Match[str], is_figure: bool) -> dict[str, Decimal]:
    if is_figure:
        marks = "."
    elif parts["ending"] == ",-":
        marks = ","
    else:
        marks = ",."
    sign = "-" if "-" in (parts["sign"], parts["ending"]) else ""
    exponent = parts["exponent"] or ""
    values = {}
    for mark in marks:
        form = _FORMS[mark].fullmatch(parts["digits"])
        if not form or (exponent and not form[1].isdecimal()):
            continue
        whole = _NOT_DIGITS.sub("", form[1]) or "0"
        fraction = f".{form[2]}" if form[2] else ""
        values[mark] = Decimal(f"{sign}{whole}{fraction}{exponent}")
    return values


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells leave no doubt about."""
    shown: set[str] = set()
    for cell in cells:
        if type(cell) is not Figure and ("," in cell or "." in cell):
            try:
                values, _ = meanings(cell)
            except Refused:
                continue
            if len(values) == 1:
                shown |= values.keys()
    return shown


@dataclass(frozen=True)
class Spelling:
    """What a file's first rows show of how a column's numbers are written."""

    shown: Set[str]  # decimal marks
    borrowed: bool  # from the other columns, since this one shows none
    usual: str  # the mark that goes with the file's delimiter
    fine: bool  # it has figures that surely have three decimals or more

    @staticmethod
    def of(cells: Sequence[str], beside: Iterable[str], delimiter: str) -> "Spelling":
        own_marks = marks_shown(cells)
        usual = {";": ",", ",": "."}.get(delimiter, "")
        fine = marks_shown(cell for cell in cells if _FINE.search(cell)) if own_marks else ()
        return Spelling(shown=own_marks or marks_shown(beside), borrowed=not own_marks, usual=usual, fine=bool(fine))

    @property
    def mark(self) -> str:
        return min(self.shown) if self.shown else self.usual or "."

    def decide(self, separator: str, decimals: int | None) -> str | None:
        """The decimal mark for a number like 1.234, or None where it must be asked.

        A reading is taken only when the file and what is usual for such a figure do not speak against each other:
        18.123 MWh beside decimal commas is as likely a slip as 18.123 whole MWh.
        """
        other = "," if separator == "." else "."
        coarse = decimals is not None and decimals < 3  # such a figure seldom has three decimals
        if self.shown == {separator}:
            return separator if not coarse or (decimals == 0 and self.fine) else None
        if self.shown == {other}:
            against = decimals == 3 or (not coarse and self.borrowed and self.usual == separator)
            return None if against else other
        if self.shown:
            return None
        if coarse:
            return other if separator == "." and self.usual != "." else None
        return separator if separator == self.usual else None


def decimal_question(text: str, row: int) -> Question:
    values, _ = meanings(text)
    comma, point = (f"{values[mark]:f}".replace(".", ",") for mark in ",.")
    return Question(
        "decimal",
        "Decimaltegn",
        f"»{text.strip()}« i række {row} kan betyde både {comma} og {point}. Hvad er filens decimaltegn?",
        {"comma": f"Komma: tallet er {comma}", "point": f"Punktum: tallet er {point}"},
    )
