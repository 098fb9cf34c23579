"""Blocked statements grouped by what blocks them, so that one cause is said once and mended in one go."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from fjvdesk.billing.metering.meters import REGISTERS
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend.review import review_year
from fjvdesk.office.yearend.rows import StatementRow, StatementState


class Cause(StrEnum):
    READINGS = "En aflæsning mangler eller kan ikke passe"
    VOLUME = "Målerens øvrige tal mangler eller kan ikke passe"
    TEMPERATURES = "Temperaturerne mangler"
    COOLING_METHOD = "Takstbladet kræver temperaturer, som måleren ikke er aflæst med"
    SHEET = "Takstbladet dækker ikke perioden eller måleren"
    OWNER = "Ingen hæfter for perioden"
    CORRECTION = "En udstedt opgørelse skal rettes først"
    PREMISES = "Oplysninger om ejendommen mangler eller kan ikke bruges"


_BY_FIELD = {
    "readings": Cause.READINGS,
    "temperatures": Cause.TEMPERATURES,
    "cooling_method": Cause.COOLING_METHOD,
    "date": Cause.SHEET,
    "sheet": Cause.SHEET,
    "owner": Cause.OWNER,
    "correction": Cause.CORRECTION,
}


@dataclass(frozen=True)
class BlockedGroup:
    cause: Cause
    rows: list[StatementRow]


def cause_of(row: StatementRow) -> Cause:
    if row.field in REGISTERS:
        return Cause.VOLUME
    return _BY_FIELD.get(row.field, Cause.PREMISES)


def blocked_groups(rows: Iterable[StatementRow]) -> list[BlockedGroup]:
    """The blocked among the rows by cause, the largest group first."""
    rows_by_cause: dict[Cause, list[StatementRow]] = {}
    for row in rows:
        if row.state == StatementState.BLOCKED:
            rows_by_cause.setdefault(cause_of(row), []).append(row)
    groups = [BlockedGroup(cause, blocked) for cause, blocked in rows_by_cause.items()]
    return sorted(groups, key=lambda group: len(group.rows), reverse=True)


def still_blocked(books: Books, year: int, installation_id: int, cause: Cause) -> StatementRow | None:
    """The installation's first statement that the cause blocks, if it blocks any."""
    for group in blocked_groups(review_year(books, year, [installation_id]).rows):
        if group.cause is cause:
            return group.rows[0]
    return None
