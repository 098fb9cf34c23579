"""Offers for a whole street or a list of addresses in one run."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from sqlmodel import col, select

from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.pricing.premises import Part
from fjvdesk.core import danish
from fjvdesk.core.files import refusal
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.progress import counted
from fjvdesk.exchange.mapping import ImportField, guess_layout
from fjvdesk.exchange.questions import FileAnswers, Unclear
from fjvdesk.exchange.read_table import read_tables
from fjvdesk.exchange.source import Record, Source
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import cases, offers
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.register import Installation, Property

MOST = 2000
_NUMBERS = re.compile(r"([0-9]{1,4})[-–]([0-9]{1,4})|[0-9]{1,4}[A-ZÆØÅ]?")
_COLUMNS = (
    ImportField("address", "Adresse", "Vej og nr, Vejnavn, Vej, Gade, Ejendom, Beliggenhed", required=True),
    ImportField("postcode", "Postnr", "Postnummer"),
    ImportField("town", "By", "Bynavn, Postdistrikt"),
    ImportField("house", "Husnr", "Husnummer, Nr"),
    ImportField("name", "Navn", "Ejer, Ejernavn, Kunde"),
    ImportField("dwelling_m2", "Boligareal", "Areal, BBR-areal, Bolig", "number", units=("m2",)),
    ImportField("business_m2", "Erhvervsareal", "Erhverv", "number", units=("m2",)),
    ImportField("pipe_m", "Stikledning", "Stikledning m, Stikledning i meter, Meter, Længde", "number"),
    ImportField("capacity_kw", "Effektbehov", "Effekt", "number", units=("kW",)),
    ImportField("email", "E-mail", "Mail"),
    ImportField("phone", "Telefon", "Tlf, Mobil"),
)


@dataclass(frozen=True)
class Prospect:
    """What is left empty comes from the campaign's own facts."""

    address: str
    postcode: str = ""
    town: str = ""
    name: str = ""
    dwelling_m2: Decimal | None = None
    business_m2: Decimal | None = None
    pipe_m: Decimal | None = None
    capacity_kw: Decimal | None = None
    email: str = ""
    phone: str = ""


@dataclass(frozen=True)
class CampaignOffer:
    prospect: Prospect
    enquiry: Enquiry
    total: Decimal | None = None
    left_out: str = ""  # why it gets no offer


def street(name: str, numbers: str) -> list[Prospect]:
    """`numbers` is as "1-15, 2-20, 22A". A range from odd to odd or even to even keeps to its side of the street."""
    found = []
    for piece in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*([-–])\s*", r"\1", numbers.upper()))):
        if not (match := _NUMBERS.fullmatch(piece)) or (match[1] and int(match[1]) > int(match[2])):
            raise Refused(f"»{piece}« er ikke husnumre. Skriv fx 1-15, 2-20, 22A.", field="numbers")
        if match[1]:
            first, last = int(match[1]), int(match[2])
            found += [str(number) for number in range(first, last + 1, 1 if (last - first) % 2 else 2)]
        else:
            found.append(piece)
    _refuse_too_many(len(found), "numbers")
    return [Prospect(f"{name} {number}") for number in sorted(set(found), key=danish.sort_key)]


def read_prospects(books: Books, path: Path) -> list[Prospect]:
    """From a spreadsheet or CSV file with a row for each address."""
    problems: list[Problem] = []

    def reject(row: int, why: str) -> None:
        problems.append(Problem(why, f"{path.name}, række {row}", row))

    try:
        tables = read_tables(path, answers := FileAnswers())
        table, layout = max(
            ((each, guess_layout(each, _COLUMNS)) for each in tables), key=lambda at: len(at[1].columns)
        )
        fields = {each.key: each for each in _COLUMNS}
        source = Source(table, layout, fields, answers, books.progress, reject, lambda text, row: None)
        source.require(["address"])
        found = list(_prospects(source))
    except OSError as error:
        raise refusal(error, path) from error
    except Unclear as unclear:
        raise Refused(f"{unclear} Gem listen som XLSX, og prøv igen.").at(path.name) from None
    refuse_any(problems)
    if not found:
        raise Refused("Listen har ingen adresser.").at(path.name)
    _refuse_too_many(len(found))
    return found


def plan(books: Books, prospects: Sequence[Prospect], shared: Enquiry) -> list[CampaignOffer]:
    """`shared` has the postcode, the town and the project that hold where a prospect says nothing."""
    supplied = (
        select(Property.address, Property.postcode).join(Installation).where(col(Installation.last_day).is_(None))
    )
    taken = {
        (address.casefold(), postcode): "Er allerede tilsluttet" for address, postcode in books.session.exec(supplied)
    }
    for case in cases.load_cases(books):
        if case.step:
            taken[case.row.address.casefold(), case.row.postcode] = f"Har allerede sag {case.id}"
    found = []
    for prospect in counted(prospects, "Beregner priser", books.progress):
        enquiry = _enquiry(prospect, shared)
        key = enquiry.address.casefold(), enquiry.postcode
        try:
            if key in taken:
                raise Refused(taken[key])
            cases.check(enquiry)
            found.append(
                CampaignOffer(prospect, enquiry, offers.price_in_full(books, enquiry.project).quote.bill.total)
            )
            taken[key] = "Står på listen to gange"
        except Refused as refused:
            found.append(CampaignOffer(prospect, enquiry, left_out=refused.problems[0].message))
    return found


def run_campaign(books: Books, name: str, prospects: Sequence[Prospect], shared: Enquiry) -> list[Document]:
    """A case and an issued offer for each address that `plan` does not leave out."""
    if not name.strip():
        raise Refused("Kampagnens navn mangler.", field="campaign")
    chosen = [each.enquiry for each in plan(books, prospects, shared) if not each.left_out]
    if not chosen:
        raise Refused("Ingen af adresserne kan få et tilbud. Se årsagen i listen.")
    ids = [cases.create_case(books, each, name) for each in counted(chosen, "Opretter sager", books.progress)]
    return offers.send_offers(books, cases.load_cases(books, ids))


def campaign_offers(books: Books, name: str) -> list[Document]:
    """Each case's latest, to print again."""
    numbers = [case.offer.number for case in cases.load_cases(books) if case.row.campaign == name and case.offer]
    return list(documents.load_all(books, numbers))


def _prospects(source: Source) -> Iterator[Prospect]:
    for record in source.records():
        try:
            yield _prospect(record)
        except Refused as refused:
            source.reject(record.row, str(refused))


def _prospect(record: Record) -> Prospect:
    if not (address := record.text("address")):
        raise record.refusal("address", "Feltet er tomt.")
    numbers = {each.key: record.number(each.key, 1) for each in _COLUMNS if each.kind == "number"}
    for key, value in numbers.items():
        if value is not None and not 0 <= value < 10**7:
            raise record.refusal(key, f"{danish.number(value)} kan ikke passe.")
    where = f"{address} {record.identifier('house')}".strip(), record.identifier("postcode"), record.text("town")
    found = Prospect(*where, record.text("name"), email=record.text("email"), phone=record.identifier("phone"))
    return replace(found, **numbers)  # type: ignore[arg-type]


def _enquiry(prospect: Prospect, shared: Enquiry) -> Enquiry:
    premises, work = shared.project.premises, shared.project.work
    if prospect.dwelling_m2 or prospect.business_m2:
        own = [Part(m2=prospect.dwelling_m2)] if prospect.dwelling_m2 else []
        own += [Part(m2=prospect.business_m2, use="office")] if prospect.business_m2 else []
        premises = premises.changed(parts=own, type=premises.type if prospect.dwelling_m2 else "business")
    if prospect.capacity_kw is not None:
        premises = premises.changed(capacity_kw=prospect.capacity_kw)
    project = Project(premises=premises, work=work if prospect.pipe_m is None else work.changed(pipe_m=prospect.pipe_m))
    postcode = prospect.postcode or shared.postcode
    town = prospect.town or (shared.town if postcode == shared.postcode else "")
    return Enquiry(
        prospect.address, postcode, town, prospect.name, project, prospect.email, prospect.phone, project.is_home
    )


def _refuse_too_many(count: int, field: str = "") -> None:
    if count > MOST:
        raise Refused(f"En kampagne kan højst have {danish.number(MOST)} adresser. Del den op.", field=field)
