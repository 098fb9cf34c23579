"""Sorts a table's columns of readings into the occasions on which the meters were read, and dates each."""

import re
from dataclasses import dataclass, field
from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period, month_end
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Source
from fjvdesk.office.importing.readings.titles import Edge, ReadingTitle, TitledRegister, reading_title
from fjvdesk.office.session.books import Books

_QUESTION_KEYS = {Edge.START: "read-from", Edge.END: "read-to"}


@dataclass
class Occasion:
    """Columns that were read at the same time."""

    title: ReadingTitle  # of its energy column
    keys: dict[TitledRegister, str] = field(default_factory=dict)
    day: date | None = None  # none where each row has its own, or where nobody has said

    @property
    def follows_tenant(self) -> bool:
        """Whether it is just »start« or »slut«, which for someone who moved is the day of the move."""
        return self.title.day is None and self.title.edge is not None


def find_occasions(books: Books, source: Source) -> tuple[list[Occasion], list[str]]:
    """The occasions that can be dated, from the left, and a warning for each column that cannot be used."""
    occasions = []
    for key in source.keys_of(TitledRegister.ENERGY):
        title = reading_title(source.title(key))
        occasions.append(Occasion(title, {TitledRegister.ENERGY: key}, _titled_day(books, source, key)))
    warnings = []
    for register in (TitledRegister.VOLUME, TitledRegister.E8, TitledRegister.E9, TitledRegister.DAY):
        for key in source.keys_of(register):
            free = [occasion for occasion in occasions if register not in occasion.keys]
            if occasion := _occasion_of(source, key, free, occasions):
                occasion.keys[register] = key
            elif source.is_filled(key):
                warnings.append(f"Kolonnen »{source.title(key)}« hører ikke til en aflæst energi og er ikke læst.")
    dated = []
    for occasion in occasions:
        energy = occasion.keys[TitledRegister.ENERGY]
        if not source.is_filled(energy):
            continue
        if occasion.day is None and TitledRegister.DAY not in occasion.keys:
            question = _question(books, source, occasion, occasions)
            answer = source.answers.offer(question)
            if answer is None:
                warnings.append(f"Kolonnen »{source.title(energy)}« er ikke læst, for den har ingen dato.")
                continue
            occasion.day = date.fromisoformat(answer)
        dated.append(occasion)
    return dated, warnings


def _titled_day(books: Books, source: Source, key: str) -> date | None:
    """The day that a column's title gives.

    A reading stands at its day's end. But one dated 01.01., where the heating year begins, is usually meant as the
    year's start, so 31.12. is offered.
    """
    day = reading_title(source.title(key)).day
    if day is None or day != books.tariff.year(books.tariff.year_of(day)).first:
        return day
    question = Question(
        "midnight",
        "Varmeårets første dag",
        f"»{source.title(key)}« er fra varmeårets første dag. Gælder tallet ved dagens begyndelse eller udgang?",
        {"start": "Ved begyndelsen, altså årsskiftet", "end": "Ved dagens udgang"},
        suggestion="start",
    )
    return day - DAY if source.answers.offer(question) == "start" else day


def _occasion_of(source: Source, key: str, free: list[Occasion], occasions: list[Occasion]) -> Occasion | None:
    """The occasion that a column belongs to: the one with the same date or word in its title, or else the nearest to
    the left.
    """
    title = reading_title(source.title(key))
    if title.day:
        return next((occasion for occasion in free if occasion.title.day == title.day), None)
    if title.edge or title.when:
        for occasion in free:
            if (occasion.title.edge, occasion.title.when) == (title.edge, title.when):
                return occasion
    dated = sorted((occasion for occasion in occasions if occasion.day), key=lambda occasion: occasion.day or date.min)
    if title.edge and len(dated) == 2:
        occasion = dated[0] if title.edge == Edge.START else dated[1]
        return occasion if occasion in free else None
    if len(occasions) == 1 and title.edge != Edge.START:
        return next(iter(free), None)
    columns = source.layout.columns
    before = [occasion for occasion in occasions if columns[occasion.keys[TitledRegister.ENERGY]] < columns[key]]
    if before and before[-1] in free and not title.edge and not title.when:
        return before[-1]
    return None


def _question(books: Books, source: Source, occasion: Occasion, occasions: list[Occasion]) -> Question:
    title = occasion.title
    column = occasion.keys[TitledRegister.ENERGY]
    edge = _edge(occasion, occasions)
    key = _QUESTION_KEYS[edge] if edge else f"read-{source.layout.columns[column] + 1}"
    if len(occasions) == 1 and not title.edge and _names_first_day(books, title):
        edge = Edge.START
    year = _likely_year(books, source, only_start=len(occasions) == 1 and edge == Edge.START)
    likely = _likely_day(books, title, edge, year)
    suggestion = str(likely) if likely and likely <= books.today else ""
    example = f" Årsskiftet skrives som den sidste dag, fx {danish.day(year.last)}." if edge != Edge.START else ""
    text = f"Hvilken dato er »{source.title(column)}« aflæst?{example}"
    return Question(key, f"Dato for {source.title(column)}", text, suggestion=suggestion)


def _names_first_day(books: Books, title: ReadingTitle) -> bool:
    """Whether a title gives the heating year's first day and no year, as »Aflæsning 1/1« does."""
    first = books.tariff.year(books.tariff.year_of(books.today)).first
    numbers = [int(digits) for digits in re.findall("[0-9]+", title.when or "")]
    return numbers == [first.day, first.month]


def _likely_day(books: Books, title: ReadingTitle, edge: Edge | None, year: Period) -> date | None:
    """The day to suggest for a column whose title says nothing, »2026«, »2025/26«, »jun 2026« or »30/6«."""
    if not title.when:
        if edge is None:
            return None
        return year.first - DAY if edge == Edge.START else year.last
    numbers = [int(digits) for digits in re.findall("[0-9]+", title.when)]
    months = [number for number, name in enumerate(danish.MONTHS, 1) if title.when.startswith(name[:3])]
    if months and numbers:
        return month_end(date(2000 + numbers[0] % 100, months[0], 1))
    if numbers and numbers[0] > 2000:
        ends_in = books.tariff.year_of(date(numbers[0], 1, 1))
        named = books.tariff.year(numbers[0] if numbers[1:] else ends_in)
        return named.first - DAY if title.edge == Edge.START else named.last
    days = [year.first + DAY * step for step in range(-1, year.days)]
    if months:
        days = [day for day in days if day.month == months[0] and day == month_end(day)]
    else:
        days = [day for day in days if [day.day, day.month] == numbers]
    if not days:
        return None
    day = days[0] if edge == Edge.START else days[-1]
    return day - DAY if day == year.first else day


def _edge(occasion: Occasion, occasions: list[Occasion]) -> Edge | None:
    """Whether an occasion is the period's start or its end. Of two the left is the start, and a lone one is the end.

    With more than two, neither is known, and each is asked about by its number.
    """
    if len(occasions) > 2:
        return None
    edges = [other.title.edge for other in occasions]
    if occasion.title.edge and edges.count(occasion.title.edge) == 1 and (len(edges) == 1 or None not in edges):
        return occasion.title.edge
    return Edge.END if occasion is occasions[-1] else Edge.START


def _likely_year(books: Books, source: Source, *, only_start: bool) -> Period:
    """The heating year that the list is said to begin in, or else the latest that has ended.

    A list with start readings alone may be for a year that is still running: the one in which today's sheet begins.
    """
    tariff = books.tariff
    latest = tariff.year_of(books.today + DAY) - 1
    if only_start:
        sheet = tariff.nearest(books.today)
        latest = max(latest, tariff.year_of(sheet.period.first))
    if start := source.answers.given.get("start"):
        return tariff.year(min(tariff.year_of(date.fromisoformat(start)), latest))
    return tariff.year(latest)
