"""A letter about arrears together with what issuing it records."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill, Line, fee_line
from fjvdesk.billing.receivables.asking import Asks
from fjvdesk.billing.receivables.interest import Accrual
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.core.periods import Period
from fjvdesk.letters.arrears.reminders import Demand
from fjvdesk.letters.model.document import Document, Receiver, Sender
from fjvdesk.office.arrears.cases import ArrearsCase
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.documents import Filing
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.doubt import Doubt, Mend
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.tables.arrears import ArrearsLetter, InterestDays
from fjvdesk.store.tables.crediting import RemindedClaim
from fjvdesk.store.tables.register import Customer

K = TypeVar("K")


@dataclass(frozen=True)
class Outgoing:
    filing: Filing
    is_stage: bool = True  # false for a notice to someone else
    deadline: date | None = None
    interest: Sequence[Accrual] = ()
    about: frozenset[int] = frozenset()  # the entries of the bills that it is sent for

    def gathering(self, claims: Sequence[Claim]) -> "Outgoing":
        """The letter with these claims on its slip, if it has one."""
        if not self.filing.document.has_slip:
            return self
        asks = Asks(gathers=frozenset(claim.movement.id for claim in claims))
        return replace(self, filing=replace(self.filing, asks=asks))


def to_customer(
    source: Sender,
    case: ArrearsCase,
    letter: Document,
    site: Site | None,
    deadline: date | None = None,
    interest: Sequence[Accrual] = (),
    claims: Sequence[Claim] | None = None,
) -> Outgoing:
    """A letter to the customer about the `claims`, or else all that is overdue, and whatever it charges interest on."""
    if claims is None:
        claims = () if letter.kind == DocumentKind.INTEREST else case.debt.overdue
    about = {claim.movement.id for claim in claims if not case.debt.is_cost(claim)}
    about |= {accrual.entry_id for accrual in interest}
    priced = Period(letter.day, letter.day) if letter.booked else None
    draft = parties.addressed(letter, source, case.customer, site)
    if not case.is_about_an_address and not case.supplied and not case.shutoffs:
        site = None
        draft = replace(parties.addressed(letter, source, case.customer, None), receiver=draft.receiver)
    filing = Filing(draft, case.customer.id, site.id if site else None, priced=priced)
    return Outgoing(filing, deadline=deadline, interest=interest, about=frozenset(about))


def to_other(source: Sender, case: ArrearsCase, letter: Document, site: Site, receiver: Receiver) -> Outgoing:
    """A notice to someone else. It is filed under the customer whom it is about, so that anonymising blanks it."""
    receiver = replace(receiver, details=(("Vedrører", case.customer.name),))
    references = (("Installationsnr.", site.number),)
    draft = replace(letter, sender=source, receiver=receiver, subject=site.address, references=references)
    return Outgoing(Filing(draft, case.customer.id, site.id), is_stage=False)


def for_owner(demand: Demand, case: ArrearsCase, site: Site) -> Demand:
    """An owner is told only of what is owed for their own property."""
    owed = case.owed_at(site)
    return demand if len(owed) == len(case.debt.owed) else replace(demand, owed=owed, bill=Bill())


def owner_receivers(books: Books, owners: Mapping[K, Customer]) -> dict[K, Receiver]:
    homes = parties.home_sites(books, {owner.id for owner in owners.values()})
    return {key: parties.receiver(owner, homes.get(owner.id), day=books.today) for key, owner in owners.items()}


def municipality(case: ArrearsCase) -> Receiver:
    name, *address = case.settings.municipality.splitlines() or ["Kommunen", "Socialforvaltningen"]
    return Receiver(name, tuple(address))


def sheet_fee(books: Books, day: date, *fee_ids: str) -> list[Line]:
    """The first of these fees that the day's sheet has a price for, if any."""
    sheet = books.tariff.on(day)
    for fee_id in fee_ids:
        fee = sheet.fee(fee_id)
        if fee and fee.net_price:
            return [fee_line(sheet, fee.id)]
    return []


def doubt_unsent(books: Books, case: ArrearsCase) -> None:
    """Notes a doubt if the step rests on letters that the customer has not had."""
    if case.unsent:
        books.doubts.append(Doubt(f"{case.customer.name}: {case.unsent}.", Mend.OUTBOX, customer_id=case.customer.id))


def issue(books: Books, letters: Sequence[Outgoing]) -> list[Document]:
    """Issues the letters, and records their stages, the bills they are about, and the interest they charge."""
    issued = documents.issue_all(books, [letter.filing for letter in letters])
    pairs = list(zip(letters, issued, strict=True))
    stages = [
        {
            "number": document.number,
            "customer_id": letter.filing.customer_id,
            "installation_id": letter.filing.installation_id,
            "kind": document.kind,
            "day": document.day,
            "deadline": letter.deadline,
            "fee": _fee_id(document),
        }
        for letter, document in pairs
        if letter.is_stage
    ]
    insert_many(books.session, ArrearsLetter, stages)
    reminded: list[dict[str, int | None]] = []
    for letter, document in pairs:
        reminded += ({"document": document.number, "entry_id": entry_id} for entry_id in letter.about if entry_id > 0)
    insert_many(books.session, RemindedClaim, reminded)
    record_interest(
        books, [(letter.filing.customer_id, letter.interest, document.number) for letter, document in pairs]
    )
    for letter, document in pairs:
        text = f"{document.title} udstedt som nr. {document.number}"
        books.log(text, installation_id=letter.filing.installation_id, customer_id=letter.filing.customer_id)
    return issued


def _fee_id(document: Document) -> str:
    return next((line.charge for line in document.lines if line.group == "fee"), "")


def record_interest(books: Books, charges: Sequence[tuple[int | None, Sequence[Accrual], int | None]]) -> None:
    """Notes days of interest as dealt with. A charge is a customer, accruals, and a document unless they are waived."""
    rows = [
        {
            "customer_id": customer_id,
            "entry_id": accrual.entry_id,
            "first_day": accrual.period.first,
            "last_day": accrual.period.last,
            "document": number,
        }
        for customer_id, accruals, number in charges
        for accrual in accruals
    ]
    insert_many(books.session, InterestDays, rows)
