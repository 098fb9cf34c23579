"""One-off charges: the sheet's fees, hours, lost water, work at cost and free lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.pricing.lines import Bill, Line, fee_line, free_line
from fjvdesk.core import danish
from fjvdesk.core.money import ONE
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.letters.model.document import Document, thawed
from fjvdesk.office.aconto.stranded import without_more_statements
from fjvdesk.office.crediting.free import credit_lines
from fjvdesk.office.ledger import documents, invoices
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.ledger.statements import open_charges
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.tables.settlement import Settled, WaitingCharge
from fjvdesk.tariff.sheet import Sheet

_MOST = 10**8  # of a quantity, a price or an amount


@dataclass(frozen=True)
class OneOffItem:
    fee: str = ""  # the sheet's id; none for a free line
    text: str = ""  # a free line's text, or what is added to a fee's
    quantity: Decimal | None = None  # one unless given
    price: Decimal | None = None  # without VAT
    vat_free: bool = False


@dataclass(frozen=True, slots=True)
class Waiting:
    id: int
    site: Site
    customer_id: int
    name: str
    day: date
    line: Line
    stranded: bool  # the customer gets no more statements


def fee_choices(books: Books) -> dict[str, str]:
    """Today's fees by id, each as its text with its price."""
    choices = {}
    for fee in books.tariff.nearest(books.today).fees:
        price = "efter regning" if fee.at_cost else f"{danish.price(fee.net_price)} kr."
        if fee.unit != "stk.":
            price += f", {fee.unit}"
        choices[fee.id] = f"{fee.text} ({price})"
    return choices


def payer_choices(books: Books, installation_id: int) -> dict[int, str]:
    """Who can be charged: first whoever pays today, then the owners and tenants, newest first."""
    payers = payers_of(books, installation_id)
    roles = {}
    for obligation in payers.during(Period(books.today, books.today)):
        if obligation.usage and obligation.customer_id:
            roles[obligation.customer_id] = "betaler"
    for role, holders in (("ejer", payers.owners), ("beboer", payers.tenants)):
        for span, customer_id in sorted(holders, reverse=True):
            roles.setdefault(customer_id, _role_today(role, span, books.today))
    customers = parties.customers(books, list(roles))
    if not customers:
        raise Refused("Installationen har hverken beboer eller ejer. Registrér en af dem først.")
    return {customer_id: f"{customers[customer_id].name} ({role})" for customer_id, role in roles.items()}


def _role_today(role: str, days: Period, today: date) -> str:
    if days.last < today:
        return f"tidligere {role}"
    if days.first > today:
        return f"kommende {role}"
    return role


def priced(books: Books, items: Sequence[OneOffItem], day: date) -> Bill:
    """The items as a bill. Fees go by the sheet of the day that the work was done."""
    if not items:
        raise Refused("Vælg et gebyr, eller skriv en linje.", field="items")
    lines = []
    problems = []
    for number, item in enumerate(items, 1):
        try:
            line = _fee(books.tariff.on(day), item) if item.fee else _free(item)
            lines.append(line)
            if not 0 < line.quantity < _MOST or not 0 < abs(line.amount) < _MOST:
                raise Refused("Antallet skal være over 0, og beløbet kan hverken være 0 eller over 100 mio. kr.")
        except Refused as refused:
            if refused.problems[0].field == "date":
                raise Refused(str(refused), field="day") from None
            problems.append(Problem(f"Række {number}: {refused}", field="items"))
    refuse_any(problems)
    return Bill(tuple(lines))


def invoice_now(
    books: Books, installation_id: int, customer_id: int, items: Sequence[OneOffItem], day: date
) -> Document:
    """An invoice, or a credit note if the lines add up to less than zero."""
    bill = priced(books, items, day)
    if bill.total < 0:
        return credit_lines(books, customer_id, installation_id, bill.lines, bill.vat).letters[0]
    filing = invoices.draft_invoice(books, customer_id, installation_id, bill.lines, day)
    letter = documents.issue(books, filing)
    text = f"Faktura {letter.number} på {danish.kroner(letter.amount)} udstedt"
    books.log(text, installation_id=installation_id, customer_id=customer_id)
    return letter


def put_on_statement(
    books: Books, installation_id: int, customer_id: int, items: Sequence[OneOffItem], day: date
) -> Bill:
    """Lets the items wait for the customer's next statement.

    It is refused for somebody who will get no more statements, since the charge would then wait for ever.
    """
    bill = priced(books, items, day)
    if without_more_statements(books, [(installation_id, customer_id)]):
        raise Refused("Kunden får ikke flere opgørelser for denne installation. Vælg faktura.", field="when")
    for line in bill.lines:
        invoices.charge_later(books, customer_id, installation_id, line, day)
    return bill


def waiting(books: Books, installation_id: int | None = None) -> list[Waiting]:
    """The charges that wait for a statement, at one installation or at all."""
    charges = open_charges(books, None if installation_id is None else [installation_id])
    sites = parties.sites(books, {charge.installation_id for charge in charges})
    customers = parties.customers(books, {charge.customer_id for charge in charges})
    finished = without_more_statements(books, {(charge.installation_id, charge.customer_id) for charge in charges})
    return [
        Waiting(
            id=charge.id,
            site=sites[charge.installation_id],
            customer_id=charge.customer_id,
            name=customers[charge.customer_id].name,
            day=charge.day,
            line=thawed(Line, charge.line),
            stranded=(charge.installation_id, charge.customer_id) in finished,
        )
        for charge in charges
    ]


def remove(books: Books, charge_id: int) -> None:
    """Removes a waiting charge. One that a credited document names stays on file, marked as withdrawn."""
    charge = books.get(WaitingCharge, charge_id)
    taken_in_by = select(Settled.document).where(col(Settled.charge_id) == charge_id)
    if number := books.session.exec(taken_in_by.where(uncredited(Settled.document))).first():
        raise Refused(f"Beløbet står på opgørelse {number} og kan ikke fjernes. Kreditér opgørelsen først.")
    line = thawed(Line, charge.line)
    text = f"{line.text}, {danish.kroner(line.amount)}, fjernet fra næste opgørelse"
    books.log(text, installation_id=charge.installation_id, customer_id=charge.customer_id)
    if books.session.exec(taken_in_by).first():
        charge.withdrawn = True
    else:
        books.session.delete(charge)


def _fee(sheet: Sheet, item: OneOffItem) -> Line:
    line = fee_line(sheet, item.fee, ONE if item.quantity is None else item.quantity, item.price)
    if item.price is not None and item.price != line.price:
        raise Refused(f"»{line.text}« koster {danish.price(line.price)} kr. efter takstbladet. Lad prisen stå tom.")
    if item.vat_free and line.vat:
        raise Refused(f"»{line.text}« har moms efter takstbladet.")
    if line.price < 0:
        raise Refused("Et gebyr kan ikke være negativt. Skriv et fradrag som en egen linje.")
    return replace(line, text=f"{line.text}: {item.text}") if item.text else line


def _free(item: OneOffItem) -> Line:
    if not item.text.strip() or item.price is None:
        raise Refused("En egen linje skal have både tekst og pris.")
    quantity = ONE if item.quantity is None else item.quantity
    return free_line(item.text, quantity, "stk.", item.price, vat=not item.vat_free)
