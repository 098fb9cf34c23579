"""Keeping, mending and removing the earlier system's figures."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, delete, func, select

from fjvdesk.billing.aconto.billed_use import sheet_unit
from fjvdesk.billing.aconto.cooling import needs_of
from fjvdesk.billing.trials.old_system import ALL_USAGE, ALL_YEARLY, MOTIVATION, OTHER, OldFigures
from fjvdesk.core import danish
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Problem, refuse_any
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among, insert_many
from fjvdesk.store.tables.register import Installation
from fjvdesk.store.tables.trial import OldStatement
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.facts import FACTS

_LARGEST = 10**11


def count(books: Books) -> int:
    """How many installations have old figures, in any year."""
    return books.session.exec(select(func.count(col(OldStatement.installation_id).distinct()))).one()


def latest_year(books: Books) -> int | None:
    return books.session.exec(select(func.max(col(OldStatement.year)))).one()


def load(books: Books, year: int, installation_ids: Collection[int] | None = None) -> dict[int, OldFigures]:
    query = select(OldStatement).where(OldStatement.year == year, among(OldStatement.installation_id, installation_ids))
    return {row.installation_id: _figures(row) for row in books.session.exec(query)}


def enter(books: Books, year: int, installation_id: int, figures: OldFigures) -> None:
    """Checks and stores one installation's figures, in place of any that it has."""
    books.get(Installation, installation_id)  # refuses one that is gone
    refuse_any(problems(figures))
    store(books, year, {installation_id: figures})


def store(books: Books, year: int, by_installation: Mapping[int, OldFigures]) -> None:
    _delete(books, year, list(by_installation))
    rows = [_row(year, installation_id, figures) for installation_id, figures in by_installation.items()]
    insert_many(books.session, OldStatement, rows)


def remove(books: Books, year: int, installation_ids: Collection[int] | None = None) -> None:
    """Removes these installations' figures, or the whole year's."""
    _delete(books, year, installation_ids)
    if installation_ids is None:
        books.log(f"Prøveafregning {year_name(books.tariff.year(year))}: de gamle tal er fjernet")


def problems(figures: OldFigures) -> list[Problem]:
    amounts = {"total": figures.total, "billed": figures.billed, **figures.lines}
    measures = {"kwh": figures.kwh, "volume": figures.volume, "area": figures.area}
    wrong = []
    for name, value in (amounts | measures).items():
        if value is None:
            continue
        if abs(value) >= _LARGEST or (name in measures and value < 0):
            wrong.append(Problem(f"Tallet {danish.number(value)} kan ikke passe. Kontrollér det.", field=name))
        elif name in amounts and value * 100 % 1:
            wrong.append(Problem("Skriv beløbet i kroner og hele øre.", field=name))
    return wrong


def charges(books: Books) -> list[Charge]:
    """What any of the sheets charges on a statement."""
    return [charge for sheet in books.tariff.sheets for charge in (*sheet.yearly, *sheet.usage)]


@dataclass(frozen=True)
class Measures:
    """What a year's sheets price, and so what an old statement is compared by."""

    unit: str = "kWh"
    volume: bool = True
    area: bool = True


def measures_of(books: Books, year: int) -> Measures:
    if not books.tariff.sheets:
        return Measures()
    sheet = books.tariff.nearest(books.tariff.year(year).last)
    facts = {fact for charge in sheet.yearly for fact in charge.facts}
    by_area = any(FACTS[fact].unit == "m²" for fact in facts & FACTS.keys())
    return Measures(unit=sheet_unit(sheet), volume=needs_of(sheet).volume, area=by_area)


def line_titles(books: Books) -> list[str]:
    """The lines that the old figures can have: the sheets' own, and then the sums that other systems often give."""
    titles = [charge.text for charge in charges(books)]
    return list(dict.fromkeys([*titles, MOTIVATION, OTHER, ALL_YEARLY, ALL_USAGE]))


def _delete(books: Books, year: int, installation_ids: Collection[int] | None) -> None:
    chosen = among(OldStatement.installation_id, installation_ids)
    books.session.exec(delete(OldStatement).where(col(OldStatement.year) == year, chosen))


def _figures(row: OldStatement) -> OldFigures:
    return OldFigures(
        total=row.total,
        billed=row.billed,
        kwh=row.kwh,
        volume=row.volume,
        area=row.area,
        lines={title: Decimal(amount) for title, amount in json.loads(row.lines).items()},
        lines_with_vat=row.lines_with_vat,
        statements=row.statements,
    )


def _row(year: int, installation_id: int, figures: OldFigures) -> dict[str, object]:
    return {
        "installation_id": installation_id,
        "year": year,
        "total": figures.total,
        "billed": figures.billed,
        "kwh": figures.kwh,
        "volume": figures.volume,
        "area": figures.area,
        "lines": json.dumps({title: f"{amount:f}" for title, amount in figures.lines.items()}),
        "lines_with_vat": figures.lines_with_vat,
        "statements": figures.statements,
    }
