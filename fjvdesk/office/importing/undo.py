"""Taking an import back whole, while nothing that was issued or entered since rests on it."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Table, delete
from sqlalchemy import select as select_columns
from sqlmodel import col, or_, select

from fjvdesk.billing.kinds import DocumentKind, EntryKind
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.importing.register.carried import import_source, standing_openings
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.raw import Raw, resting_on_readings
from fjvdesk.store.schema import metadata
from fjvdesk.store.tables.dispatches import Dispatch
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.importing import ImportStep, LooseReading, MeterWarning, StoredImport
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.store.tables.office import Change

KIND_NAMES = {"register": "Register", "readings": "Aflæsninger", "bbr": "BBR", "meters": "Målerliste"}
_MAY_STAY = ("customer", "property")  # when something else has come to use them
_CHANGED = "Noget af det indlæste er rettet siden. Ret det tilbage, eller gendan en sikkerhedskopi."
# These bill and agree nothing, so they only stand in the way of removing their installation.
_ONLY_INFORMING = (DocumentKind.LETTER, DocumentKind.USE_INFORMATION, DocumentKind.HEAT_COSTS)
_MOST_NAMED = 5  # documents in a refusal
# The tables that bills depend on: the column that leads to the installation, and the installation's that it matches.
_BILLED_BY = {
    "premises": ("installation_id", "id"),
    "instalment": ("installation_id", "id"),
    "given_temperatures": ("installation_id", "id"),
    "ownership": ("property_id", "property_id"),
}
_USED_BY = {
    "reading": "Målerne har fået aflæsninger siden. Fortryd eller slet dem først.",
    "document": "Der er udstedt dokumenter på installationerne, så de kan ikke fjernes.",
    "settled": "En opgørelse har medregnet det indlæste acontobeløb, så det kan ikke fjernes.",
    "tenancy": "Der er registreret flytninger på installationerne siden. Fortryd dem først.",
    "meter": "Der er sat målere op på installationerne siden. Fortryd det først.",
    "remark": "Der er skrevet bemærkninger på installationerne siden. Slet dem først.",
    "note": "Installationerne har noter eller filer. Slet dem først under Rediger › Oversigter › Noter og filer.",
    "premises": "Installationernes arealer er ændret siden. Fortryd det først.",
}
_USED = "Der er registreret andet på installationerne siden. Fortryd det først, eller gendan en sikkerhedskopi."


@dataclass(frozen=True)
class _Changed:
    """A table's row before and after the import. An empty `before` or `after` stands for no row."""

    table: str
    key: dict[str, Any]
    before: dict[str, Any]
    after: dict[str, Any]


def past_imports(books: Books) -> Sequence[StoredImport]:
    return books.session.exec(select(StoredImport).order_by(col(StoredImport.id).desc())).all()


def take_back(books: Books, import_id: int) -> None:
    """Undoes an import: changed rows are restored, opening balances reversed, and added rows removed."""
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
    for change in reversed(changed):
        _restore(raw, change)
    for entry in standing_openings(books):
        if accounts.source_of(entry) == import_source(import_id):
            text = "Primosaldo tilbageført, da indlæsningen er fortrudt"
            accounts.post(
                books, entry.customer_id, EntryKind.REVERSAL, -entry.amount, text, entry.voucher, reverses=entry.id
            )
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
    """The ids of the step's added rows that still exist. It refuses if one has got another number or link since."""
    table = metadata().tables[step.table_name]
    identities = json.loads(step.keys)  # by column, a value for each added row
    columns = [table.c[name] for name in identities]
    query = select_columns(*columns).where(among(table.c.id, identities["id"]))
    on_file = {tuple(row) for row in books.session.connection().execute(query)}
    as_added = set(zip(*identities.values(), strict=True))
    if not on_file <= as_added:
        raise Refused(_CHANGED)
    id_position = list(identities).index("id")
    return {row[id_position] for row in on_file}


def _refuse_if_issued(books: Books, record: StoredImport, added: dict[str, set[int]], changed: list[_Changed]) -> None:
    numbers = resting_on_readings(books.session, record.id, record.last_document)
    if record.kind == "readings":
        with_temperatures = select(StoredDocument.number).where(
            StoredDocument.number > record.last_document,
            StoredDocument.kind == DocumentKind.STATEMENT,
            uncredited(StoredDocument.number),
            among(StoredDocument.installation_id, set(_installations(books, added, changed))),
        )
        numbers = sorted({*numbers, *books.session.exec(with_temperatures)})
    else:
        source = import_source(record.id)
        opened = [entry.customer_id for entry in standing_openings(books) if accounts.source_of(entry) == source]
        about = among(StoredDocument.installation_id, set(_installations(books, added, changed)))
        is_at_added_installation = among(StoredDocument.installation_id, added.get("installation", set()))
        query = select(StoredDocument.number).where(
            StoredDocument.number > record.last_document,
            col(StoredDocument.credits).is_(None),
            uncredited(StoredDocument.number),
            or_(about, among(StoredDocument.customer_id, opened)),
            or_(~among(StoredDocument.kind, _ONLY_INFORMING), is_at_added_installation),
        )
        numbers = sorted({*numbers, *books.session.exec(query)})
    if numbers:
        names = [str(number) for number in numbers[:_MOST_NAMED]]
        if len(numbers) > _MOST_NAMED:
            names.append(f"{danish.number(len(numbers) - _MOST_NAMED)} andre")
        raise Refused(f"Indlæsningen kan ikke fortrydes, for dokument {danish.listing(names)} bygger på den.")


def _installations(books: Books, added: dict[str, set[int]], changed: list[_Changed]) -> Iterator[int]:
    """The installations whose bills the import has a say in.

    A changed name or address does not count, since a letter keeps its own copy of those.
    """
    yield from added.get("installation", ())
    for change in changed:
        if "installation_id" in change.key:
            yield change.key["installation_id"]
        if change.table == "installation" and "service_pipe" in change.after:
            yield change.key["id"]
    installations = metadata().tables["installation"]
    for name, (link, target) in _BILLED_BY.items():
        table = metadata().tables[name]
        changed_ids = {change.key["id"] for change in changed if change.table == name}
        ids = changed_ids.union(added.get(name, ()))
        query = select_columns(installations.c.id).where(table.c[link] == installations.c[target])
        yield from books.session.connection().scalars(query.where(among(table.c.id, ids)))


def _refuse_if_built_on(books: Books, record: StoredImport, added: dict[str, set[int]]) -> None:
    """Refuses if a later import changed its rows, or if a meter was removed on one of its readings."""
    later = select(ImportStep).where(ImportStep.import_id > record.id, ImportStep.after != "")
    for step in books.session.exec(later):
        change = _changed(step)
        if change.before.get("import_id") == record.id or change.key.get("id") in added.get(change.table, ()):
            file = books.get(StoredImport, step.import_id).file
            raise Refused(f"Indlæsningen af {file} har siden ændret noget af det samme. Fortryd den først.")
    removed_meters = select(StoredMeter.number).join(StoredReading).where(StoredReading.day == StoredMeter.removed)
    removed_meters = removed_meters.where(
        StoredReading.import_id == record.id, ~among(StoredMeter.id, added.get("meter", set()))
    )
    if number := books.session.exec(removed_meters).first():
        raise Refused(f"Måler {number} er taget ned på en af de indlæste aflæsninger. Fortryd målerskiftet først.")


def _restore(raw: Raw, step: _Changed) -> None:
    """Puts a row back as it was. It refuses if the row has been edited since, but leaves an edited reading be."""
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
    """Deletes rows that the import added.

    What it added under them is gone already, so a row that still points to one came later. That stops the undoing,
    except that a customer or a property just stays.
    """
    connection = books.session.connection()
    unused = set(ids)
    using_tables = set()
    for other in metadata().tables.values():
        links = [key.parent for key in other.foreign_keys if key.column.table is table and not key.ondelete]
        for link in links:
            used = set(connection.scalars(select_columns(link).where(among(link, ids)).distinct()))
            if used:
                unused -= used
                using_tables.add(other.name)
    if table.name not in _MAY_STAY:
        messages = {_USED_BY.get(name, _USED) for name in using_tables}
        refuse_any(Problem(message) for message in sorted(messages))
    connection.execute(delete(table).where(among(table.c.id, unused)))
    # Their lines in the history and their mails go too, since those name persons.
    if table.name == "installation":
        connection.execute(delete(Change).where(among(Change.installation_id, unused)))
    elif table.name == "customer":
        connection.execute(delete(Change).where(among(Change.customer_id, unused)))
        connection.execute(delete(Dispatch).where(among(Dispatch.customer_id, unused)))
