"""Offers for a whole street or a list of addresses in one run."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from sqlmodel import col, select

from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.pricing.premises import UNSTATED_BUSINESS, Part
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
    """An address that a campaign may make an offer to. What is left empty comes from the campaign's own facts."""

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
    """The addresses in a street, from house numbers such as "1-15, 2-20, 22A"."""
    tight_ranges = re.sub(r"\s*([-–])\s*", r"\1", numbers.upper())
    houses = []
    for piece in re.split(r"[,;\s]+", tight_ranges):
        if piece:
            houses += _house_numbers(piece)
    _refuse_too_many(len(houses), "numbers")
    return [Prospect(f"{name} {house}") for house in sorted(set(houses), key=danish.sort_key)]


def _house_numbers(piece: str) -> list[str]:
    """The numbers in "22A" or in a range. 1-5 keeps to its side of the street (1, 3, 5), while 1-4 takes both."""
    match = _NUMBERS.fullmatch(piece)
    if not match or (match[1] and int(match[1]) > int(match[2])):
        raise Refused(f"»{piece}« er ikke husnumre. Skriv fx 1-15, 2-20, 22A.", field="numbers")
    if not match[1]:
        return [piece]
    first = int(match[1])
    last = int(match[2])
    same_side = first % 2 == last % 2
    return [str(number) for number in range(first, last + 1, 2 if same_side else 1)]


def read_prospects(books: Books, path: Path) -> list[Prospect]:
    """The addresses in a spreadsheet or CSV file that has a row for each."""
    problems: list[Problem] = []

    def reject(row: int, why: str) -> None:
        problems.append(Problem(why, f"{path.name}, række {row}", row))

    try:
        answers = FileAnswers()
        guesses = [(table, guess_layout(table, _COLUMNS)) for table in read_tables(path, answers)]
        # The addresses are in the table with the most known columns.
        table, layout = max(guesses, key=lambda guess: len(guess[1].columns))
        fields = {column.key: column for column in _COLUMNS}
        source = Source(table, layout, fields, answers, books.progress, reject, lambda text, row: None)
        source.require(["address"])
        prospects = list(_prospects(source))
    except OSError as error:
        raise refusal(error, path) from error
    except Unclear as unclear:
        raise Refused(f"{unclear} Gem listen som XLSX, og prøv igen.").at(path.name) from None
    refuse_any(problems)
    if not prospects:
        raise Refused("Listen har ingen adresser.").at(path.name)
    _refuse_too_many(len(prospects))
    return prospects


def plan(books: Books, prospects: Sequence[Prospect], shared: Enquiry) -> list[CampaignOffer]:
    """Each address with its price, or with the reason why it gets no offer.

    `shared` has the postcode, the town and the project that hold where a prospect says nothing.
    """
    taken = _taken_addresses(books)
    planned = []
    for prospect in counted(prospects, "Beregner priser", books.progress):
        enquiry = _enquiry(prospect, shared)
        place = (enquiry.address.casefold(), enquiry.postcode)
        if place in taken:
            planned.append(CampaignOffer(prospect, enquiry, left_out=taken[place]))
            continue
        try:
            cases.check(enquiry)
            priced = offers.price_in_full(books, enquiry.project)
        except Refused as refused:
            planned.append(CampaignOffer(prospect, enquiry, left_out=refused.problems[0].message))
        else:
            planned.append(CampaignOffer(prospect, enquiry, total=priced.quote.bill.total))
            taken[place] = "Står på listen to gange"
    return planned


def _taken_addresses(books: Books) -> dict[tuple[str, str], str]:
    """By address in lower case and postcode: why it needs no offer."""
    supplied = (
        select(Property.address, Property.postcode).join(Installation).where(col(Installation.last_day).is_(None))
    )
    taken = {}
    for address, postcode in books.session.exec(supplied):
        taken[address.casefold(), postcode] = "Er allerede tilsluttet"
    for case in cases.load_cases(books):
        if case.step:
            taken[case.row.address.casefold(), case.row.postcode] = f"Har allerede sag {case.id}"
    return taken


def run_campaign(books: Books, name: str, prospects: Sequence[Prospect], shared: Enquiry) -> list[Document]:
    """A case and an issued offer for each address that `plan` does not leave out."""
    if not name.strip():
        raise Refused("Kampagnens navn mangler.", field="campaign")
    chosen = [offer.enquiry for offer in plan(books, prospects, shared) if not offer.left_out]
    if not chosen:
        raise Refused("Ingen af adresserne kan få et tilbud. Se årsagen i listen.")
    case_ids = [
        cases.create_case(books, enquiry, name) for enquiry in counted(chosen, "Opretter sager", books.progress)
    ]
    return offers.send_offers(books, cases.load_cases(books, case_ids))


def campaign_offers(books: Books, name: str) -> list[Document]:
    """The latest offer in each of the campaign's cases, to print again."""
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
    numbers = {column.key: record.number(column.key, 1) for column in _COLUMNS if column.kind == "number"}
    for column_key, value in numbers.items():
        if value is not None and not 0 <= value < 10**7:
            raise record.refusal(column_key, f"{danish.number(value)} kan ikke passe.")
    return Prospect(
        address=f"{address} {record.identifier('house')}".strip(),
        postcode=record.identifier("postcode"),
        town=record.text("town"),
        name=record.text("name"),
        dwelling_m2=numbers["dwelling_m2"],
        business_m2=numbers["business_m2"],
        pipe_m=numbers["pipe_m"],
        capacity_kw=numbers["capacity_kw"],
        email=record.text("email"),
        phone=record.identifier("phone"),
    )


def _enquiry(prospect: Prospect, shared: Enquiry) -> Enquiry:
    """The campaign's own facts, with whatever the prospect states in their place."""
    premises = shared.project.premises
    parts = []
    if prospect.dwelling_m2:
        parts.append(Part(m2=prospect.dwelling_m2))
    if prospect.business_m2:
        parts.append(Part(m2=prospect.business_m2, use=UNSTATED_BUSINESS))
    if parts:
        premises = premises.changed(parts=parts, type=premises.type if prospect.dwelling_m2 else "business")
    if prospect.capacity_kw is not None:
        premises = premises.changed(capacity_kw=prospect.capacity_kw)
    work = shared.project.work
    if prospect.pipe_m is not None:
        work = work.changed(pipe_m=prospect.pipe_m)
    project = Project(premises=premises, work=work)
    postcode = prospect.postcode or shared.postcode
    town = prospect.town
    if not town and postcode == shared.postcode:
        town = shared.town
    return Enquiry(
        address=prospect.address,
        postcode=postcode,
        town=town,
        name=prospect.name,
        project=project,
        email=prospect.email,
        phone=prospect.phone,
        consumer=project.is_home,
    )


def _refuse_too_many(count: int, field: str = "") -> None:
    if count > MOST:
        raise Refused(f"En kampagne kan højst have {danish.number(MOST)} adresser. Del den op.", field=field)
