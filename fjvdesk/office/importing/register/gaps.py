"""What a list lacks, and is asked once for the whole file: the meters' unit, the first day and the town."""

import re
from datetime import date
from functools import cached_property

from sqlmodel import select

from fjvdesk.core.problems import Refused
from fjvdesk.core.units import METER_UNITS
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Source, identifier, is_empty
from fjvdesk.office.importing.readings.columns import ReadingColumns
from fjvdesk.office.importing.register.carried import usual_year
from fjvdesk.office.importing.register.fields import NONE
from fjvdesk.office.importing.work.numbering import ByNumber
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.store.tables.register import Customer, Installation

AREA_KEYS = ("dwelling", "business", "total", "parts")
_UNITS: dict[str, str] = {unit: unit for unit in METER_UNITS}
_POSTCODE_AND_TOWN = re.compile(r"([0-9]{4}) +(\D+)")


def needed_columns(books: Books, source: Source) -> list[str]:
    """The fields that this list must have: a number, and more if it brings new installations.

    The list's questions are asked here too, so that they come in the same round.
    """
    numbers = [key for key in ("installation", "number") if source.has(key)][:1]
    if numbers and not _has_new(books, source, numbers[0]):
        return numbers
    if not numbers and not (source.has("street") and source.has("meter")):
        numbers = ["number"]
    elif not numbers:
        text = "Listen har ingen kundenumre. Står de i en af kolonnerne, så vælg den som Kundenr."
        source.answers.ask(Question("numbers", "Kundenumre", text, {"make": "Giv kunderne fortløbende numre"}))
    gaps = Gaps(books, source, ReadingColumns(books, source))
    gaps.ask_ahead()
    area = next((key for key in AREA_KEYS if source.has(key)), "dwelling")
    return [*numbers, "name", "street", area, "meter"]


def _has_new(books: Books, source: Source, key: str) -> bool:
    """Whether the list has a number that is not on file. Customer numbers without an address or a meter only bring
    details.
    """
    if (
        key == "number"
        and not source.has("street")
        and not source.has("meter")
        and books.session.exec(select(Customer.id)).first()
    ):
        return False
    column = Installation.number if key == "installation" else Customer.number
    known = ByNumber((number, True) for number in books.session.exec(select(column)))
    if not known.exact:
        return True
    for cell in source.column(key, whole=True):
        try:
            if re.search("[0-9]", cell) and not known.alike(identifier(cell)):
                return True
        except Refused:
            continue
    return False


class Gaps:
    """Asks for what the list lacks. A column that is absent or empty must be answered for; a few empty cells may be."""

    def __init__(self, books: Books, source: Source, readings: ReadingColumns) -> None:
        self.books = books
        self.source = source
        self.readings = readings
        self._filled = {key for key in ("unit", "since", "site_postcode", "site_town") if source.is_filled(key)}

    def ask_ahead(self) -> None:
        meters = self.source.column("meter") if self.source.has("meter") else ()
        if "unit" not in self._filled and any(meter != NONE for meter in meters or [""]):
            self.unit()
        if "since" not in self._filled:
            self.first_day()
        streets = self.source.column("street") if self.source.has("street") else ()
        has_towns = any(re.search(r"[0-9]{4} \D", street) for street in streets if not is_empty(street))
        if not self._filled & {"site_postcode", "site_town"} and not has_towns:
            self.town()

    def unit(self) -> str:
        given = self.source.answers.given.get("unit")
        if self.readings.unit and given not in _UNITS:
            return self.readings.unit
        if "unit" in self._filled:
            text = "Nogle målere har ingen enhed. Hvad tæller de i?"
            return self.source.answers.offer(Question("unit", "Målernes enhed", text, {"": "Vælg …", **_UNITS})) or ""
        text = "Listen siger ikke, hvad målerne tæller i. Hvilken enhed viser de?"
        return self.source.answers.ask(Question("unit", "Målernes enhed", text, _UNITS))

    def first_day(self) -> date | None:
        if "since" in self._filled:
            text = "Nogle rækker har ingen indflytningsdato. Fra hvilken dag skal de afregnes her?"
            suggestion = str(self._likely_first_day()) if self._mostly_lacks_dates else ""
            answer = self.source.answers.offer(Question("start", "Afregnes fra", text, suggestion=suggestion))
        else:
            text = "Listen har ingen indflytningsdatoer. Fra hvilken dag skal kunderne afregnes her?"
            question = Question("start", "Afregnes fra", text, suggestion=str(self._likely_first_day()))
            answer = self.source.answers.ask(question)
        return date.fromisoformat(answer) if answer else None

    @cached_property
    def _mostly_lacks_dates(self) -> bool:
        """Whether half the rows lack a date, as in a list that only dates the year's moves. A few are more likely
        slips.
        """
        cells = list(self.source.column("since"))
        return 2 * sum(map(is_empty, cells)) >= len(cells)

    def _likely_first_day(self) -> date:
        """The day after the first readings, or else the start of the usual heating year."""
        measured = self.readings.days
        return measured.first if measured else self.books.tariff.year(usual_year(self.books)).first

    def town(self) -> dict[str, str]:
        """The postcode and town, where the list has no column for them."""
        if "site_postcode" in self._filled and "site_town" in self._filled:
            return {}
        utility = self.books.settings(Utility)
        home_town = f"{utility.postcode} {utility.town}" if utility.postcode and utility.town else ""
        text = "Listen mangler postnummer eller by. Hvor ligger ejendommene? Skriv fx 8000 Aarhus C."
        answer = self.source.answers.ask(
            Question("town", "Postnummer og by", text, suggestion=home_town, in_words=True)
        )
        if parts := _POSTCODE_AND_TOWN.fullmatch(answer.strip()):
            return {"postcode": parts[1], "town": parts[2]}
        raise Refused(f"»{answer[:40]}« er ikke et postnummer og en by. Skriv fx 8000 Aarhus C.")
