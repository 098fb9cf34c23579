"""Bills to pay, and Betalingsservice's answers, laid out from the record tables and not by the program."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.receivables.asking import Asks, ComingRate
from fjvdesk.core.money import vat_within
from fjvdesk.letters.bills.invoice import demand
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.payments import mandates
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Customer
from fjvdesk.store.tables.settlement import Instalment
from tests.support.town import SAMPLES, add_house

DUE = date(2026, 2, 5)
COLLECTIONS, PAYMENTS, MANDATES = (
    SAMPLES / "payments" / name for name in ("0601-collections.txt", "0602-payments.txt", "0603-mandates.txt")
)
SAMPLE_CUSTOMERS = {
    "Søren Kjærgaard": "4125.00",
    "Åse Bækgård": "3287.50",
    "Jørgen Færch": "2750.00",
    "Lærke Østergård": "5100.25",
    "Bjørn Ærø Sørensen": "1980.75",
    "Kåre Højbjerg": "3640.00",
}


def on(office, day):
    """The same file on another work date."""
    return replace(office, work_date=day)


def bill(books, house, amount, due=DUE, kind="instalment", *, vat=None):
    """A booked document for that amount with VAT. Returns its number."""
    amount = Decimal(amount)
    vat = vat_within(amount) if vat is None else Decimal(vat)
    title, group = {"instalment": ("Aconto", "instalment"), "statement": ("Årsopgørelse", "usage")}.get(
        kind, ("Faktura", "fee")
    )
    line = Line(group, group, title, Decimal(1), "stk.", amount - vat, amount - vat, "")
    blocks = tuple(demand([line], vat, due))
    letter = Document(kind, title, books.today, blocks, due=due, booked=True, lines=(line,), vat=vat)
    site = parties.sites(books, [house.installation])[house.installation]
    letter = parties.addressed(letter, parties.sender(books), books.get(Customer, house.customer), site)
    asks = Asks(collected=kind != "invoice", rate_day=due if kind == "instalment" else None)
    if kind == "statement":
        asks = replace(asks, coming=(ComingRate(1, due, None, takes_credit=True),))
    number = documents.issue(
        books, documents.Filing(letter, house.customer, house.installation, due.year, asks=asks)
    ).number
    if kind == "instalment":
        ids = {"installation_id": house.installation, "customer_id": house.customer, "document": number}
        books.add(Instalment(**ids, year=due.year, rate=1, due=due, net=amount - vat, vat=vat))
    return number


def add_payer(books, name="Søren Kjærgaard", address="Havnegade 12"):
    """A house whose tenant has a mandate."""
    house = add_house(books, name, address)
    mandates.start(books, house.customer, date(2020, 1, 1))
    return house


def add_sample_customers(books):
    """Customers 1001 to 1006 of the sample deliveries, each with their bill."""
    houses = [add_house(books, name, f"Havnegade {at}") for at, name in enumerate(SAMPLE_CUSTOMERS, 1)]
    for house, amount in zip(houses, SAMPLE_CUSTOMERS.values(), strict=True):
        bill(books, house, amount)
    return houses


def balance(office, house):
    return str(office.read(accounts.standing_of, house.customer).balance)


def debits(path):
    """The BS042 records of a 0601: key, signed øre and reference."""
    lines = [line for line in path.read_text("latin-1").splitlines() if line.startswith("BS042")]
    return [(line[27:42], int(line[60:73]) * (-1 if line[59] == "2" else 1), line[73:103].strip()) for line in lines]


def automatic(code, key, oere, reference="", *, due=DUE, day=None, paid=None):
    """A record of section 0211. Negative øre are a payout."""
    paid = (0 if code in ("0237", "0238") else abs(oere)) if paid is None else paid
    days = f"{day or due:%d%m%y}" * 2 if code not in ("0237", "0238") else "0" * 12
    asked = f"{due:%d%m%y}{1 if oere > 0 else 2}{abs(oere):013}"
    return f"BS04201234567{code}00000001{key:0>15}900000001{asked}{reference:30}    {days}{paid:013}"


def mandate(code, key, number, first, last="000000"):
    return f"BS04201234567{code}00000001{key:0>15}{number:09}{first}{last}"


def delivery(records, number=7, section="0211", kind="0602", total=None):
    total = sum(int(line[115:128] or 0) for line in records) if total is None else total
    sums = f"{len(records):011}{total:015}{0:011}"
    lines = [
        f"BS00212345674BS1{kind}{number:010}{'':19}100226",
        f"BS01201234567{section}00000001{'':24}100226",
        *records,
        f"BS09201234567{section}00000001{'':6}{sums}{'':15}{0:011}",
        f"BS99212345674BS1{kind}{1:011}{sums}{0:060}",
    ]
    return "".join(f"{line}\r\n" for line in lines).encode("latin-1")


def saved(folder, content, name="svar.txt"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name
