"""Shutting off the heat and opening it again, and what the owner pays in between."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.receivables.dunning import averted_by_deposit
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, EARLIEST
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.letters.arrears import shutoff as letters
from fjvdesk.letters.arrears.reminders import Demand
from fjvdesk.letters.model.document import Document, Receiver
from fjvdesk.office.arrears import issuing
from fjvdesk.office.arrears.cases import ArrearsCase, landlords, load_case
from fjvdesk.office.crediting.undoing import credit
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.statements import issued_statements
from fjvdesk.office.moves.recording import PayersBefore
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.texts import texts
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.tables.arrears import Shutoff
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Installation, OwnerLiability, Ownership
from fjvdesk.tariff.fee_roles import FeeRole

CHECKLIST = {
    "payments": "De seneste indbetalinger er bogført, og beløbet mangler stadig",
    "children": "Er der børn på adressen, har kommunen fået besked",
    "animals": "Er der dyr på adressen, har politiet fået besked",
    "frost": "Stikledningen er sikret mod frost",
}
"""Ticked at each shut-off. The answers are not kept, since they would be notes about a household."""


@dataclass(frozen=True)
class Visit:
    """A shut-off that may go ahead, and what it will lead to."""

    case: ArrearsCase
    site: Site
    day: date
    bill: Bill
    owner: Receiver | None
    owner_known: bool
    owner_pays: str
    owner_from: date | None

    @property
    def text(self) -> str:
        told = "kunden, ejeren og kommunen" if self.owner else "kunden og kommunen"
        text = f"Bogfører {danish.kroner(self.bill.total)} i gebyr og udsteder breve til {told}."
        if self.case.unsent:
            text = f"{self.case.unsent}. {text}"
        if not self.case.settings.municipality:
            text += " Kommunens adresse mangler under Indstillinger."
        if self.owner_from:
            return f"{text} Ejeren betaler {letters.OWNER_SHARES[self.owner_pays]} fra {danish.day(self.owner_from)}."
        return text if self.owner_known else f"{text} Er kunden lejer, så registrér først ejendommens ejer."


def plan_visit(books: Books, customer_id: int, day: date, *, fee: bool = True) -> Visit:
    case = load_case(books, customer_id)
    site, announced = _announced(case)
    if day < announced:
        raise Refused(f"Der kan tidligst lukkes {danish.day(announced)}, som der står i lukkevarslet.", field="day")
    if day > books.today:
        raise Refused("Registrér lukningen, når den har fundet sted.", field="day")
    owner = _owner(books, customer_id, site, day)
    share = books.tariff.nearest(day).arrears.owner_pays
    since = None
    if owner and share != "nothing":
        # The whole bill passes on the day that the notice named, and the fixed charges alone on the day of the visit.
        since = max(announced if share == "all" else day, _settled_through(books, site.id) + DAY)
    owners = books.session.exec(select(Ownership).where(Ownership.property_id == site.property_id))
    bill = Bill(tuple(issuing.sheet_fee(books, day, FeeRole.SHUTOFF) if fee else ()))
    owner_known = any(day in ownership.period for ownership in owners)
    return Visit(case, site, day, bill, owner=owner, owner_known=owner_known, owner_pays=share, owner_from=since)


def shut_off(
    books: Books, customer_id: int, day: date, checked: Collection[str], *, fee: bool = True
) -> list[Document]:
    """Records the visit. Returns the letters to the customer, to a tenant's owner, and to the municipality."""
    visit = plan_visit(books, customer_id, day, fee=fee)
    refuse_any(Problem("Bekræft punktet, før du lukker.", field=key) for key in CHECKLIST if key not in checked)
    case = visit.case
    site = visit.site
    issuing.doubt_unsent(books, case)
    sender = parties.sender(books)
    demand = Demand(case.debt, case.owed_at(site), visit.bill, texts(books))
    due = case.deadline
    letter = letters.shut_off(demand, day, due, books.tariff.nearest(day))
    drafts = [issuing.to_customer(sender, case, letter, site, due).gathering(demand.owed)]
    if visit.owner:
        letter = letters.owner_shut_off(issuing.for_owner(demand, case, site), day, visit.owner_pays, visit.owner_from)
        drafts.append(issuing.to_other(sender, case, letter, site, visit.owner))
    letter = letters.municipality_notice(demand, day, done=True)
    drafts.append(issuing.to_other(sender, case, letter, site, issuing.municipality(case)))
    issued = issuing.issue(books, drafts)
    where: dict[str, Any] = {"installation_id": site.id, "customer_id": customer_id}
    books.add(Shutoff(**where, day=day, document=issued[0].number or 0, owner_from=visit.owner_from))
    books.log(f"Lukket for varmen {danish.day(day)}; tjeklisten er gennemgået", **where)
    if visit.owner_from:
        before = PayersBefore(books, site.property_id)
        books.add(OwnerLiability(installation_id=site.id, first_day=visit.owner_from, share=visit.owner_pays))
        before.credit_lapsed_rates()
        text = f"Ejeren betaler {letters.OWNER_SHARES[visit.owner_pays]} fra {danish.day(visit.owner_from)}"
        books.log(text, installation_id=site.id)
    return issued


def warn_municipality(books: Books, customer_id: int) -> Document:
    """Writes to the municipality ahead of the visit, as when children live there."""
    case = load_case(books, customer_id)
    site, announced = _announced(case)
    demand = Demand(case.debt, case.owed_at(site), Bill(), texts(books))
    letter = letters.municipality_notice(demand, announced, done=False)
    notice = issuing.to_other(parties.sender(books), case, letter, site, issuing.municipality(case))
    return issuing.issue(books, [notice])[0]


def reopening_bill(books: Books, day: date, *, after_hours: bool = False, fee: bool = True) -> Bill:
    fee_ids = (FeeRole.REOPENING_AFTER_HOURS, FeeRole.REOPENING) if after_hours else (FeeRole.REOPENING,)
    return Bill(tuple(issuing.sheet_fee(books, day, *fee_ids) if fee else ()))


def reopen(
    books: Books, installation_id: int, day: date, *, after_hours: bool = False, fee: bool = True
) -> list[Document]:
    """Records that the heat is on. The customer who was shut off gets the fee, and pays for heat again from `day`."""
    shutoff = _closed(books, installation_id)
    if not shutoff.day <= day <= books.today:
        raise Refused(f"Datoen skal ligge fra lukningen {danish.day(shutoff.day)} til i dag.", field="day")
    case = load_case(books, shutoff.customer_id)
    sender = parties.sender(books)
    site = parties.sites(books, [installation_id])[installation_id]
    was_liable = _end_liability(books, shutoff, day - DAY)
    shutoff.reopened = day
    books.log(f"Åbnet for varmen {danish.day(day)}", installation_id=installation_id, customer_id=shutoff.customer_id)
    bill = reopening_bill(books, day, after_hours=after_hours, fee=fee)
    drafts = []
    stays = _still_lives_there(books, shutoff, day)
    if stays or bill.lines:
        letter = letters.reopened(bill, books.today, day, case.deadline)
        drafts.append(issuing.to_customer(sender, case, letter, site))
    if stays and (owner := _owner(books, shutoff.customer_id, site, day)):
        letter = letters.owner_reopened(books.today, day, was_liable=was_liable)
        drafts.append(issuing.to_other(sender, case, letter, site, owner))
    return issuing.issue(books, drafts)


def undo_shutoff(books: Books, installation_id: int) -> None:
    """Takes back a shut-off recorded by mistake: the owner never became liable, and the fee is credited."""
    shutoff = _closed(books, installation_id)
    _end_liability(books, shutoff, EARLIEST)
    shutoff.reopened = shutoff.day
    standing = select(StoredDocument).where(
        StoredDocument.number == shutoff.document, documents.uncredited(shutoff.document)
    )
    if (letter := books.session.exec(standing).first()) and letter.net:
        credit(books, [shutoff.document], "Lukningen var registreret ved en fejl")
    text = f"Lukningen {danish.day(shutoff.day)} er fortrudt"
    books.log(text, installation_id=installation_id, customer_id=shutoff.customer_id)


def _still_lives_there(books: Books, shutoff: Shutoff, day: date) -> bool:
    return payers_of(books, shutoff.installation_id).resident(day) == shutoff.customer_id


def _announced(case: ArrearsCase) -> tuple[Site, date]:
    """Where and from when the last notice allows a shut-off. Its date was a month after the alternatives."""
    debt = case.debt
    notice = case.debt.latest(DocumentKind.SHUTOFF_NOTICE)
    if not debt.overdue and not debt.missing_deposit:
        raise Refused("Kunden har ingen forfaldne regninger, så der kan ikke lukkes.")
    if notice is None or notice.deadline is None:
        raise Refused("Send et lukkevarsel først.")
    if averted_by_deposit(debt):
        raise Refused("Kunden har stillet sikkerhed efter lukkevarslet, så der kan ikke lukkes.")
    for site in case.supplied:
        if site.id == notice.installation_id:
            return site, notice.deadline
    raise Refused("Der er allerede lukket, varmen er betalt, eller kunden er flyttet fra adressen i lukkevarslet.")


def _owner(books: Books, customer_id: int, site: Site, day: date) -> Receiver | None:
    return issuing.owner_receivers(books, landlords(books, [(customer_id, site)], day)).get((customer_id, site.id))


def _closed(books: Books, installation_id: int) -> Shutoff:
    query = select(Shutoff).where(Shutoff.installation_id == installation_id, col(Shutoff.reopened).is_(None))
    if (shutoff := books.session.exec(query).first()) is None:
        raise Refused("Der er ikke lukket for varmen på den installation.")
    return shutoff


def _settled_through(books: Books, installation_id: int) -> date:
    """The last day that a statement has billed. Such days stay with the customer who got it."""
    return max(
        (row.last_day or EARLIEST for row in issued_statements(books, None, [installation_id])), default=EARLIEST
    )


def _end_liability(books: Books, shutoff: Shutoff, last_day: date) -> bool:
    """Credits the owner's later rates. Returns whether they are left with any days to pay for."""
    same = OwnerLiability.installation_id == shutoff.installation_id, OwnerLiability.first_day == shutoff.owner_from
    if (liability := books.session.exec(select(OwnerLiability).where(*same)).first()) is None:
        return False
    settled = _settled_through(books, shutoff.installation_id)
    next_day = last_day + DAY
    is_billed_beyond = settled >= max(next_day, liability.first_day)
    if is_billed_beyond and _still_lives_there(books, shutoff, max(next_day, shutoff.day)):
        raise Refused(
            f"Ejeren er afregnet til og med {danish.day(settled)}. Kreditér den opgørelse først, eller vælg en "
            "senere dato.",
            field="day",
        )
    before = PayersBefore(books, books.get(Installation, shutoff.installation_id).property_id)
    remains = last_day >= liability.first_day
    if remains:
        liability.last_day = min(last_day, liability.period.last)
    else:
        books.session.delete(liability)
    before.credit_lapsed_rates()
    return remains
