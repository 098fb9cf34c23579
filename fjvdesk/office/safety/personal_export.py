"""All that is held on one customer, as a zip file that both a person and a program can read."""

import json
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from sqlmodel import select

from fjvdesk.billing.kinds import AccountKind
from fjvdesk.core.files import written_whole
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.progress import counted
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.letters.render.files import named
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.correspondence.own_readings import paid_days
from fjvdesk.office.counter import attachments, notes
from fjvdesk.office.ledger import accounts, dispatches, documents
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store import schema
from fjvdesk.store.bulk import among
from fjvdesk.store.customer_fields import ENTERED_FIELDS, FieldKind
from fjvdesk.store.readings import all_readings
from fjvdesk.store.tables.dispatches import Dispatch
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.notes import Note
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.register import Customer, Installation
from fjvdesk.store.tables.remarks import Remark
from fjvdesk.store.tables.trial import OldStatement

Sheet = tuple[list[str], list[list[Cell]]]

_DETAILS = {
    field.name: field.export_title or field.label
    for field in ENTERED_FIELDS.values()
    if field.personal or field.kind == FieldKind.TEXT
}
"""The columns of Stamdata, with their titles."""


def export(books: Books, customer_id: int, path: Path) -> None:
    numbers = [document.number for document in documents.listed(books, customer_id=customer_id)]
    letters = list(named(documents.load_all(books, numbers), Path("Breve")))
    with (
        written_whole(path) as scratch,
        ZipFile(scratch, "w", ZIP_DEFLATED) as archive,
        tempfile.TemporaryDirectory() as folder,
    ):
        for name, (titles, rows) in _sheets(books, customer_id).items():
            table = Path(folder, f"{name}.csv")
            write_table(table, titles, rows)
            archive.write(table, table.name)
        archive.writestr(
            "data.json", json.dumps(_records(books, customer_id), ensure_ascii=False, indent=1, default=str)
        )
        for note in notes.notes_on(books, notes.Topic(customer_id)):
            if note.file_name:
                archive.writestr(_name_in_archive(note), attachments.content_of(books, note.id))
        for letter, name_in_archive in counted(letters, "Skriver breve", books.progress, every=1):
            archive.writestr(name_in_archive.as_posix(), render(letter))


def _sheets(books: Books, customer_id: int) -> dict[str, Sheet]:
    customer = books.get(Customer, customer_id)
    liable = list(paid_days(books, customer_id))
    sites = parties.sites(books, {installation_id for installation_id, _ in liable})
    entries: list[list[Cell]] = []
    for account, name in ((AccountKind.HEAT, "Varme"), (AccountKind.DEPOSIT, "Depositum")):
        for entry in accounts.movements(books, [customer_id], account).get(customer_id, []):
            entries.append([name, entry.day, entry.text, entry.document, entry.due, entry.amount])
    changes = books.session.exec(select(Change).where(Change.customer_id == customer_id))
    remarks = books.session.exec(select(Remark.text).where(Remark.customer_id == customer_id)).all()
    return {
        "Stamdata": (list(_DETAILS.values()), [[getattr(customer, field) for field in _DETAILS]]),
        "Adresser": (
            ["Installationsnr", "Adresse", "Periode"],
            [
                [sites[installation_id].number, sites[installation_id].address, str(days)]
                for installation_id, days in liable
            ],
        ),
        "Konto": (["Konto", "Dato", "Tekst", "Dokument", "Forfald", "Beløb"], entries),
        "Aflæsninger": (["Målernr", "Dato", "Energi", "Enhed", "Volumen", "E8", "E9"], list(_readings(books, liable))),
        **_old_statements(books, liable),
        "Bemærkninger": (["Bemærkning"], [[text] for text in remarks]),
        "Noter": _notes(books, customer_id),
        **_dispatches(books, customer_id),
        "Historik": (["Tidspunkt", "Ændring"], [[change.at, change.text] for change in changes]),
    }


def _notes(books: Books, customer_id: int) -> Sheet:
    rows: list[list[Cell]] = []
    for note in notes.notes_on(books, notes.Topic(customer_id)):
        file = _name_in_archive(note) if note.file_name else ""
        rows.append([note.day, note.text, note.follow_up, note.followed_up, file])
    return ["Dato", "Note", "Følg op", "Fulgt op", "Fil"], rows


def _name_in_archive(note: Note) -> str:
    """The note's id keeps two files of the same name apart."""
    return f"Filer/{note.id} {attachments.safe_file_name(note)}"


def _dispatches(books: Books, customer_id: int) -> dict[str, Sheet]:
    """How their letters went."""
    theirs = books.session.exec(select(Dispatch).where(Dispatch.customer_id == customer_id))
    rows: list[list[Cell]] = [[dispatch.number, dispatches.in_words(dispatch), dispatch.note] for dispatch in theirs]
    return {"Forsendelser": (["Dokument", "Forsendelse", "Bemærkning"], rows)} if rows else {}


def _old_statements(books: Books, liable: list[tuple[int, Period]]) -> dict[str, Sheet]:
    """An earlier system's figures for the years that they paid for alone. A shared year's sum is not only theirs."""
    rows: list[list[Cell]] = []
    query = select(OldStatement).where(
        among(OldStatement.installation_id, {installation_id for installation_id, _ in liable})
    )
    for old in books.session.exec(query):
        year = books.tariff.year(old.year)
        if any(installation_id == old.installation_id and days.holds(year) for installation_id, days in liable):
            number = books.get(Installation, old.installation_id).number
            rows.append([number, str(year), old.total, old.billed, old.kwh, old.volume, old.area, old.lines])
    titles = ["Installationsnr", "Periode", "I alt", "Aconto", "kWh", "m³", "m²", "Linjer"]
    return {"Gamle opgørelser": (titles, rows)} if rows else {}


def _readings(books: Books, liable: list[tuple[int, Period]]) -> Iterator[list[Cell]]:
    """The readings on the days that they paid for, and those that their days began from."""
    installation_ids = {installation_id for installation_id, _ in liable}
    meters = books.session.exec(select(StoredMeter).where(among(StoredMeter.installation_id, installation_ids))).all()
    by_meter = all_readings(books.session, [meter.id for meter in meters])
    for meter in meters:
        paid_for = [days for installation_id, days in liable if installation_id == meter.installation_id]
        for reading in by_meter.get(meter.id, []):
            if any(days.first - DAY <= reading.day <= days.last for days in paid_for):
                water = [_trimmed(reading.volume), _trimmed(reading.e8), _trimmed(reading.e9)]
                yield [meter.number, reading.day, _trimmed(reading.energy), meter.unit, *water]


def _trimmed(figure: Decimal | None) -> Decimal | None:
    return None if figure is None else figure.normalize()


def _records(books: Books, customer_id: int) -> dict[str, list[dict[str, Any]]]:
    """Every row that points to the customer, in whatever table."""
    by_table = {}
    for name, table in schema.metadata().tables.items():
        column = table.c.id if name == "customer" else table.c.get("customer_id")
        if column is not None:
            rows = books.session.connection().execute(table.select().where(column == customer_id)).mappings()
            by_table[name] = [dict(row) for row in rows]
    return {name: rows for name, rows in by_table.items() if rows}
