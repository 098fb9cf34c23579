"""This part's entries on Huskeliste, and the lists behind them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.office.supply.parties import Site, sites

LooseEndKind = Literal["moves", "unread", "manual", "unowned"]
KINDS: dict[LooseEndKind, str] = {
    "moves": "Flytninger uden flytteopgørelse",
    "unread": "Målere, der mangler aflæsning",
    "manual": "Målere, der ikke er fjernaflæste",
    "unowned": "Tomme boliger uden ejer",
}
_SILENT = timedelta(45)  # a remotely read meter reports monthly
_REMOTE_BY = date(2027, 1, 1)
_SINGLY = 5  # so many moves get an entry each
_NEEDED = {"address": "adresse", "postcode": "postnummer", "town": "by", "cvr": "CVR-nummer", "phone": "telefon"}

_SUPPLIED = "i.first_day <= :today AND coalesce(i.last_day, :today) >= :today"
_METERS = f"FROM meter m JOIN installation i ON i.id = m.installation_id WHERE m.removed IS NULL AND {_SUPPLIED}"
_QUERIES: dict[LooseEndKind, str] = {
    # Tenants who leave, and owners who sell what they pay for. One who stays on as the payer has not left.
    "moves": """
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
    "unread": f"""
        SELECT i.id, m.number, (SELECT max(day) FROM reading WHERE meter_id = m.id) AS latest {_METERS}
        AND max(coalesce(latest, ''), date(i.first_day, '-1 day'),
            coalesce((SELECT max(last_day) FROM estimate WHERE installation_id = i.id), ''))
            < iif(m.remote, :silent, :year_end)
    """,
    "manual": f"SELECT i.id, m.number, NULL {_METERS} AND NOT m.remote",
    "unowned": f"""
        SELECT i.id, '', NULL FROM installation i WHERE {_SUPPLIED}
        AND NOT EXISTS (SELECT 1 FROM tenancy
            WHERE installation_id = i.id AND :today BETWEEN first_day AND coalesce(last_day, :today))
        AND NOT EXISTS (SELECT 1 FROM ownership
            WHERE property_id = i.property_id AND :today BETWEEN first_day AND coalesce(last_day, :today))
    """,
}
_PANES: dict[LooseEndKind, str] = {"moves": "moves", "unread": "readings", "manual": "readings", "unowned": "owners"}


@dataclass(frozen=True)
class Loose:
    site: Site
    name: str  # a meter's number, or a leaver
    day: date | None  # the latest reading, or the leaver's last day
    place: Place


def loose_ends(books: Books, kind: LooseEndKind) -> list[Loose]:
    rows = _rows(books, kind)
    found = sites(books, {key for key, _, _ in rows})
    return [Loose(found[key], name, day, Place("register", key, _PANES[kind])) for key, name, day in rows]


def todos(books: Books) -> Iterator[Todo]:
    utility = books.settings(Utility)
    missing = [name for key, name in _NEEDED.items() if not getattr(utility, key)]
    missing += [] if utility.fi_creditor or utility.bank_account else ["FI-kreditornummer eller bankkonto"]
    if missing:
        yield Todo(f"Udfyld værkets {danish.listing(missing)}. Det står på brevene.", Place("", action="settings"))
    yield from _moves(books)
    if count := len(_rows(books, "unread")):
        yield Todo(f"{danish.count(count, 'måler', 'målere')} mangler en ny aflæsning.", _list("unread"))
    if count := len(_rows(books, "manual")):
        text = f"{danish.count(count, 'måler', 'målere')} kan ikke fjernaflæses."
        yield Todo(text, _list("manual"), _REMOTE_BY)
    if count := len(_rows(books, "unowned")):
        text = f"{danish.count(count, 'bolig', 'boliger')} står uden beboer og ejer, så ingen betaler."
        yield Todo(text, _list("unowned"), urgent=True)


def _moves(books: Books) -> Iterator[Todo]:
    moves = loose_ends(books, "moves")
    if len(moves) > _SINGLY:
        first = min(each.day for each in moves if each.day)
        yield Todo(f"{danish.number(len(moves))} flytninger venter på en flytteopgørelse.", _list("moves"), first)
        return
    for each in moves:
        past = bool(each.day and each.day <= books.today)
        text = "Udsted flytteopgørelsen" if past else "Aflæs måleren ved flytningen"
        yield Todo(f"{text}: {each.site.street}.", each.place, each.day)


def _list(kind: LooseEndKind) -> Place:
    return Place("register", pane=kind)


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
    return [(key, name, day and date.fromisoformat(day)) for key, name, day in rows.all()]
