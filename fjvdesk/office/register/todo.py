"""This part's entries on Huskeliste, and the lists behind them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.supply.parties import Site, sites


class LooseEndKind(StrEnum):
    MOVES = "moves"
    UNREAD = "unread"
    MANUAL = "manual"
    UNOWNED = "unowned"


KINDS: dict[LooseEndKind, str] = {
    LooseEndKind.MOVES: "Flytninger uden flytteopgørelse",
    LooseEndKind.UNREAD: "Målere, der mangler aflæsning",
    LooseEndKind.MANUAL: "Målere, der ikke er fjernaflæste",
    LooseEndKind.UNOWNED: "Tomme boliger uden ejer",
}
_SILENT = timedelta(45)  # a remotely read meter reports monthly
_REMOTE_BY = date(2027, 1, 1)
_SINGLY = 5  # so many moves get an entry each

_SUPPLIED = "i.first_day <= :today AND coalesce(i.last_day, :today) >= :today"
_METERS = f"FROM meter m JOIN installation i ON i.id = m.installation_id WHERE m.removed IS NULL AND {_SUPPLIED}"
_QUERIES: dict[LooseEndKind, str] = {
    # Tenants who leave, and owners who sell what they pay for. One who stays on as the payer has not left.
    LooseEndKind.MOVES: """
        WITH leaving AS (
            SELECT installation_id, customer_id, last_day FROM tenancy WHERE last_day >= :covered
            UNION SELECT i.id, o.customer_id,
                min(coalesce(o.last_day, '9999-12-31'), coalesce(i.last_day, '9999-12-31')) AS day
            FROM ownership o JOIN installation i USING (property_id)
            WHERE day BETWEEN max(:covered, o.first_day) AND '9998-12-31' AND NOT EXISTS (SELECT 1 FROM tenancy
                WHERE installation_id = i.id AND day BETWEEN first_day AND coalesce(last_day, day)))
        SELECT i.id, c.name, t.last_day
        FROM leaving t JOIN installation i ON i.id = t.installation_id JOIN customer c ON c.id = t.customer_id
        WHERE t.last_day >= i.first_day
        AND NOT EXISTS (SELECT 1 FROM estate e WHERE e.customer_id = c.id AND e.last_day = t.last_day)
        AND NOT EXISTS (SELECT 1 FROM document d WHERE d.installation_id = i.id AND d.customer_id + 0 = c.id
            AND d.kind = 'statement' AND d.last_day = t.last_day
            AND NOT EXISTS (SELECT 1 FROM document n WHERE n.credits = d.number))
        AND NOT EXISTS (SELECT 1 FROM owner_liability WHERE installation_id = i.id AND share = 'all'
            AND t.last_day BETWEEN first_day AND coalesce(last_day, t.last_day))
        AND (i.last_day IS t.last_day OR c.id IS NOT coalesce(
            (SELECT customer_id FROM tenancy WHERE installation_id = i.id AND first_day = date(t.last_day, '+1 day')),
            (SELECT customer_id FROM ownership WHERE property_id = i.property_id
                AND date(t.last_day, '+1 day') BETWEEN first_day AND coalesce(last_day, '9999-12-31'))))
    """,
    LooseEndKind.UNREAD: f"""
        SELECT i.id, m.number, (SELECT max(day) FROM reading WHERE meter_id = m.id) AS latest {_METERS}
        AND max(coalesce(latest, ''), date(i.first_day, '-1 day'),
            coalesce((SELECT max(last_day) FROM estimate WHERE installation_id = i.id), ''))
            < iif(m.remote, :silent, :year_end)
    """,
    LooseEndKind.MANUAL: f"SELECT i.id, m.number, NULL {_METERS} AND NOT m.remote",
    LooseEndKind.UNOWNED: f"""
        SELECT i.id, '', NULL FROM installation i WHERE {_SUPPLIED}
        AND NOT EXISTS (SELECT 1 FROM tenancy
            WHERE installation_id = i.id AND :today BETWEEN first_day AND coalesce(last_day, :today))
        AND NOT EXISTS (SELECT 1 FROM ownership
            WHERE property_id = i.property_id AND :today BETWEEN first_day AND coalesce(last_day, :today))
    """,
}
_PANES: dict[LooseEndKind, str] = {
    LooseEndKind.MOVES: "moves",
    LooseEndKind.UNREAD: "readings",
    LooseEndKind.MANUAL: "readings",
    LooseEndKind.UNOWNED: "owners",
}


@dataclass(frozen=True)
class Loose:
    """One row in a list of loose ends."""

    site: Site
    name: str  # a meter's number, or a leaver
    day: date | None  # the latest reading, or the leaver's last day
    place: Place


def loose_ends(books: Books, kind: LooseEndKind) -> list[Loose]:
    rows = _rows(books, kind)
    by_id = sites(books, {installation_id for installation_id, _, _ in rows})
    return [
        Loose(by_id[installation_id], name, day, Place("register", installation_id, _PANES[kind]))
        for installation_id, name, day in rows
    ]


def todos(books: Books) -> Iterator[Todo]:
    utility = books.settings(Utility)
    needed = {
        "adresse": utility.address,
        "postnummer": utility.postcode,
        "by": utility.town,
        "CVR-nummer": utility.cvr,
        "telefon": utility.phone,
        "FI-kreditornummer eller bankkonto": utility.fi_creditor or utility.bank_account,
    }
    missing = [name for name, value in needed.items() if not value]
    if missing:
        yield Todo(f"Udfyld værkets {danish.listing(missing)}. Det står på brevene.", Place("", action="settings"))
    yield from _moves(books)
    if count := len(_rows(books, LooseEndKind.UNREAD)):
        yield Todo(f"{danish.count(count, 'måler', 'målere')} mangler en ny aflæsning.", _list(LooseEndKind.UNREAD))
    if count := len(_rows(books, LooseEndKind.MANUAL)):
        text = f"{danish.count(count, 'måler', 'målere')} kan ikke fjernaflæses."
        yield Todo(text, _list(LooseEndKind.MANUAL), _REMOTE_BY)
    if count := len(_rows(books, LooseEndKind.UNOWNED)):
        text = f"{danish.count(count, 'bolig', 'boliger')} står uden beboer og ejer, så ingen betaler."
        yield Todo(text, _list(LooseEndKind.UNOWNED), urgent=True)


def _moves(books: Books) -> Iterator[Todo]:
    moves = loose_ends(books, LooseEndKind.MOVES)
    if len(moves) > _SINGLY:
        first = min(move.day for move in moves if move.day)
        yield Todo(
            f"{danish.number(len(moves))} flytninger venter på en flytteopgørelse.", _list(LooseEndKind.MOVES), first
        )
        return
    for move in moves:
        past = bool(move.day and move.day <= books.today)
        text = "Udsted flytteopgørelsen" if past else "Aflæs måleren ved flytningen"
        yield Todo(f"{text}: {move.site.street}.", move.place, move.day)


def _list(kind: LooseEndKind) -> Place:
    return Place("register", pane=kind.value)


def _rows(books: Books, kind: LooseEndKind) -> list[tuple[int, str, date | None]]:
    year = books.tariff.year(books.tariff.year_of(books.today))
    days = {
        "today": books.today,
        "silent": books.today - _SILENT,
        "year_end": year.first - DAY,
        "covered": books.tariff.spans[0][0].first,
    }
    books.session.flush()
    rows = books.session.connection().exec_driver_sql(_QUERIES[kind], {name: str(day) for name, day in days.items()})
    return [(installation_id, name, day and date.fromisoformat(day)) for installation_id, name, day in rows.all()]
