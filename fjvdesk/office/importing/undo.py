"""Taking an import back whole, while nothing that was issued or entered since rests on it."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Table, delete
from sqlalchemy import select as select_columns
from sqlmodel import col, or_, select

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.importing.register.carried import import_source, standing_openings
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.raw import Raw, resting_on_readings
from fjvdesk.store.schema import metadata
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.importing import ImportStep, LooseReading, MeterWarning, StoredImport
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.store.tables.office import Change

KIND_NAMES = {"register": "Register", "readings": "Aflæsninger", "bbr": "BBR"}
_MAY_STAY = ("customer", "property")  # when something else has come to use them
_CHANGED = "Noget af det indlæste er rettet siden. Ret det tilbage, eller gendan en sikkerhedskopi."
_USED_BY = {
    "reading": "Målerne har fået aflæsninger siden. Fortryd eller slet dem først.",
    "document": "Der er udstedt dokumenter på installationerne, så de kan ikke fjernes.",
    "settled": "En opgørelse har medregnet det indlæste acontobeløb, så det kan ikke fjernes.",
    "tenancy": "Der er registreret flytninger på installationerne siden. Fortryd dem først.",
    "meter": "Der er sat målere op på installationerne siden. Fortryd det først.",
    "remark": "Der er skrevet bemærkninger på installationerne siden. Slet dem først.",
    "premises": "Installationernes arealer er ændret siden. Fortryd det først.",
}
_USED = "Der er registreret andet på installationerne siden. Fortryd det først, eller gendan en sikkerhedskopi."


@dataclass(frozen=True)
class _Changed:
    table: str
    key: dict[str, Any]
    before: dict[str, Any]
    after: dict[str, Any]


def past_imports(books: Books) -> Sequence[StoredImport]:
    return books.session.exec(select(StoredImport).order_by(col(StoredImport.id).desc())).all()


def take_back(books: Books, import_id: int) -> None:
    record = books.get(StoredImport, import_id)
    if record.taken_back:
        raise Refused("Indlæsningen er allerede fortrudt.")
    steps = books.session.exec(select(ImportStep).where(ImportStep.import_id == import_id)).all()
    added = {step.table_name: _still_there(books, step) for step in steps if not step.after}
    changed = [_changed(step) for step in steps if step.after]
    _refuse_if_issued(books, record, added, changed)
    _refuse_if_built_on(books, record, added)
    books.back_up("fortrudt indlæsning")
    raw = Raw(books.session)
    for each in reversed(changed):
        _restore(raw, each)
    for entry in standing_openings(books):
        if accounts.source_of(entry) == import_source(import_id):
            text = "Primosaldo tilbageført, da indlæsningen er fortrudt"
            accounts.post(books, entry.customer_id, "reversal", -entry.amount, text, entry.voucher, reverses=entry.id)
    books.session.flush()
    for model in (StoredReading, LooseReading, MeterWarning, ImportStep):
        books.session.connection().execute(delete(model).where(col(model.import_id) == import_id))
    for table in reversed(metadata().sorted_tables):
        if ids := added.get(table.name):
            _remove(books, table, ids)
    record.taken_back = books.today
    books.log(f"Indlæsningen af {record.file} den {danish.day(record.at)} er fortrudt")


def _changed(step: ImportStep) -> _Changed:
    return _Changed(step.table_name, json.loads(step.keys), json.loads(step.before), json.loads(step.after))


def _still_there(books: Books, step: ImportStep) -> set[int]:
    table, identities = metadata().tables[step.table_name], json.loads(step.keys)
    query = select_columns(*(table.c[name] for name in identities)).where(among(table.c.id, identities["id"]))
    found = {tuple(row) for row in books.session.connection().execute(query)}
    if not found <= set(zip(*identities.values(), strict=True)):
        raise Refused(_CHANGED)
    return {row[list(identities).index("id")] for row in found}


def _refuse_if_issued(books: Books, record: StoredImport, added: dict[str, set[int]], changed: list[_Changed]) -> None:
    numbers = resting_on_readings(books.session, record.id, record.last_document)
    if record.kind != "readings":
        source = import_source(record.id)
        opened = [entry.customer_id for entry in standing_openings(books) if accounts.source_of(entry) == source]
        about = among(StoredDocument.installation_id, set(_installations(books, added, changed)))
        query = select(StoredDocument.number).where(
            StoredDocument.number > record.last_document,
            col(StoredDocument.credits).is_(None),
            uncredited(StoredDocument.number),
            or_(about, among(StoredDocument.customer_id, opened)),
        )
        numbers = sorted({*numbers, *books.session.exec(query)})
    if numbers:
        names = [*map(str, numbers[:5]), *([f"{danish.number(len(numbers) - 5)} andre"] if numbers[5:] else [])]
        raise Refused(f"Indlæsningen kan ikke fortrydes, for dokument {danish.listing(names)} bygger på den.")


def _installations(books: Books, added: dict[str, set[int]], changed: list[_Changed]) -> Iterator[int]:
    """Those whose bills the import has a say in. A letter keeps its own copy of names and addresses."""
    yield from added.get("installation", ())
    yield from (each.key["installation_id"] for each in changed if "installation_id" in each.key)
    yield from (each.key["id"] for each in changed if each.table == "installation" and "service_pipe" in each.after)
    for name, link in (("premises", ""), ("instalment", ""), ("given_temperatures", ""), ("ownership", "property_id")):
        table, supplies = metadata().tables[name], metadata().tables["installation"]
        ids = {*added.get(name, ()), *(each.key["id"] for each in changed if each.table == name)}
        query = select_columns(supplies.c.id).where(table.c[link or "installation_id"] == supplies.c[link or "id"])
        yield from books.session.connection().scalars(query.where(among(table.c.id, ids)))


def _refuse_if_built_on(books: Books, record: StoredImport, added: dict[str, set[int]]) -> None:
    """By a later import that changed its rows, or by a meter's removal that took its reading as the last."""
    later = select(ImportStep).where(ImportStep.import_id > record.id, ImportStep.after != "")
    for step in books.session.exec(later):
        each = _changed(step)
        if each.before.get("import_id") == record.id or each.key.get("id") in added.get(each.table, ()):
            file = books.get(StoredImport, step.import_id).file
            raise Refused(f"Indlæsningen af {file} har siden ændret noget af det samme. Fortryd den først.")
    last = select(StoredMeter.number).join(StoredReading).where(StoredReading.day == StoredMeter.removed)
    last = last.where(StoredReading.import_id == record.id, ~among(StoredMeter.id, added.get("meter", set())))
    if number := books.session.exec(last).first():
        raise Refused(f"Måler {number} er taget ned på en af de indlæste aflæsninger. Fortryd målerskiftet først.")


def _restore(raw: Raw, step: _Changed) -> None:
    now = raw.get(step.table, step.key)
    if not step.after:
        if now is None:
            raw.insert(step.table, step.key | step.before)
    elif now is None or any(now[name] != value for name, value in step.after.items()):
        if step.table != "reading" and now is not None:  # a reading that was mended by hand is the office's own
            raise Refused(_CHANGED)
    elif step.before:
        raw.update(step.table, step.key, step.before)
    else:
        raw.delete(step.table, step.key)


def _remove(books: Books, table: Table, ids: Collection[int]) -> None:
    """What the import added under these rows is gone already, so anything that still names them came later."""
    connection, unused, users = books.session.connection(), set(ids), set()
    for other in metadata().tables.values():
        for link in (key.parent for key in other.foreign_keys if key.column.table is table and not key.ondelete):
            if named := set(connection.scalars(select_columns(link).where(among(link, ids)).distinct())):
                unused -= named
                users.add(other.name)
    if table.name not in _MAY_STAY:
        refuse_any(map(Problem, sorted({_USED_BY.get(name, _USED) for name in users})))
    connection.execute(delete(table).where(among(table.c.id, unused)))
    if table.name in ("installation", "customer"):  # these lines name persons
        connection.execute(delete(Change).where(among(getattr(Change, f"{table.name}_id"), unused)))
