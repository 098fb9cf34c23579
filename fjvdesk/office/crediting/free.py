"""A credit note for an amount that the office decides: a price cut on a bill, compensation, or goodwill."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Line, free_line
from fjvdesk.core import danish
from fjvdesk.core.money import ONE, ZERO, rounded, total, vat_within
from fjvdesk.core.problems import Refused
from fjvdesk.letters.accounts.crediting import free_credit_note
from fjvdesk.office.crediting import undoing
from fjvdesk.office.crediting.addressing import filed_for
from fjvdesk.office.crediting.plans import RunningPlans
from fjvdesk.office.crediting.undoing import Credited
from fjvdesk.office.ledger import accounts, documents, write_offs
from fjvdesk.office.payments import outcomes
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer


def bill_choices(books: Books, customer_id: int) -> dict[int, str]:
    """The customer's standing bills, paid or not, newest first."""
    return {
        bill.number: f"Nr. {bill.number}, {bill.title} af {danish.day(bill.day)}: {danish.kroner(bill.amount)}"
        for bill in documents.listed(books, customer_id=customer_id)
        if not bill.credited_by and _can_be_lowered(bill.kind, bill.amount)
    }


def issue_credit_note(
    books: Books, customer_id: int, text: str, amount: Decimal, *, vat: bool = True, document: int | None = None
) -> Credited:
    """Issues a credit note on `amount`, which includes VAT. It meets the bill `document` first."""
    books.get(Customer, customer_id)
    if not text.strip():
        raise Refused("Skriv, hvad kunden godskrives for.", field="text")
    if not 0 < amount < accounts.LARGEST_AMOUNT or amount != rounded(amount):
        raise Refused("Beløbet skal være over 0 og højst have to decimaler.", field="amount")
    vat_amount = vat_within(amount) if vat else ZERO
    installation_id = None
    if document is not None:
        installation_id = _bill_to_lower(books, customer_id, document, amount, vat_amount).installation_id
    line = free_line(text, ONE, "stk.", vat_amount - amount, vat=vat)
    return credit_lines(books, customer_id, installation_id, [line], -vat_amount, document)


def credit_lines(
    books: Books,
    customer_id: int,
    installation_id: int | None,
    lines: Sequence[Line],
    vat: Decimal,
    document: int | None = None,
) -> Credited:
    """Issues a credit note on lines whose sum is negative."""
    plans = RunningPlans(books, [customer_id])
    last_before = accounts.last_entry_id(books)
    original = None if document is None else documents.load(books, document)
    draft = free_credit_note(lines, vat, books.today, original)
    filing = replace(filed_for(books, draft, customer_id, installation_id), settles=document)
    credited = Credited(undoing.issue_notes(books, [filing]))
    text = f"Kreditnota {credited.letters[0].number} på {danish.kroner(-draft.amount)} udstedt"
    books.log(text, installation_id=installation_id, customer_id=customer_id)
    if recovered := total(recovery.amount for recovery in write_offs.recover(books, last_before)):
        credited.follows.append(f"{danish.kroner(recovered)} går til gæld, der er afskrevet.")
    for letter, sentence in plans.revise({}):
        credited.letters.append(letter)
        credited.follows.append(sentence)
    credited.follows.append(outcomes.afterwards(books, customer_id, accounts.standing_of(books, customer_id).balance))
    return credited


def _can_be_lowered(kind: str, amount: Decimal) -> bool:
    return kind == DocumentKind.STATEMENT or (kind != DocumentKind.CREDIT_NOTE and amount > 0)


def _bill_to_lower(books: Books, customer_id: int, number: int, amount: Decimal, vat: Decimal) -> StoredDocument:
    """A statement books only the difference from the a conto, so it may be lowered by more than it booked."""
    bill = books.session.get(StoredDocument, number)
    if bill is None or number not in bill_choices(books, customer_id):
        raise Refused(f"Kunden har ingen regning med nummer {number}, der står ved magt.", field="document")
    if bill.kind == DocumentKind.STATEMENT:
        return bill
    left = bill.net + bill.vat - undoing.credited_in_part(books, number)
    if amount > left:
        raise Refused(f"Der kan højst krediteres {danish.kroner(left)} på nr. {number}.", field="amount")
    if vat and not bill.vat:
        raise Refused(f"Nr. {number} er uden moms. Fjern fluebenet ved moms.", field="vat")
    return bill
