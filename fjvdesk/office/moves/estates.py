"""A death or a bankruptcy: opening the estate, mending it, closing it, and taking it back.

The customer's account becomes the estate's and ends with the cut-off. The days after it go on another account, so the
claim that is lodged never mixes with what the estate or an heir uses later.
"""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import date
from enum import StrEnum
from typing import Any

from pydantic import TypeAdapter

from fjvdesk.billing.receivables.holds import ESTATES, REASON_NAMES, HoldReason
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, add_months
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger import estates, holds, situations
from fjvdesk.office.ledger.holds import HoldTerms
from fjvdesk.office.moves import estate_handover, estate_standing
from fjvdesk.office.payments import booking, notices, payouts
from fjvdesk.office.register import deleting, people
from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.register.people import Who
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.estates import StoredEstate
from fjvdesk.store.tables.holds import StoredHold
from fjvdesk.store.tables.payments import BankAccount
from fjvdesk.store.tables.register import Customer, Mandate, Ownership

_MONTHS_TO_REVIEW = 3
_YEARS_BACK = 5


class NextPayer(StrEnum):
    """Who pays from the day after the cut-off."""

    ESTATE = "estate"
    SUCCESSOR = "successor"
    OWNER = "owner"


@dataclass(frozen=True)
class Contact:
    """Where the estate's letters go. The names are those of a customer's details."""

    care_of: str = ""
    attention: str = ""
    address: str = ""
    postcode: str = ""
    town: str = ""
    country: str = ""
    phone: str = ""
    email: str = ""
    reference: str = ""  # the case number


@dataclass(frozen=True)
class EstateTerms:
    kind: HoldReason
    last_day: date
    contact: Contact = Contact()
    next_payer: NextPayer = NextPayer.ESTATE
    successor: Who | None = None
    takes_ownership: bool = False


@dataclass(frozen=True)
class Prospect:
    """What the form must know of the customer."""

    name: str
    second_name: str
    is_private: bool
    has_days: bool
    owns: bool
    contact: Contact  # to begin with: where her letters go now
    terms: EstateTerms | None  # of the estate that is on file


@dataclass(frozen=True)
class _Former:
    """What opening the estate changed."""

    details: dict[str, Any]
    bank_account: tuple[str, str] | None
    mandate_ends: dict[int, date | None]  # by the mandate's id
    hold: int | None  # the one that the estate's own replaced
    moved: date | None
    former_address: str


_FORMER = TypeAdapter(_Former)


def prospect(books: Books, customer_id: int) -> Prospect:
    customer = books.get(Customer, customer_id)
    held = estate_handover.holdings(books, customer_id)
    estate = books.session.get(StoredEstate, customer_id)
    before = _FORMER.validate_json(estate.former).details if estate else customer.model_dump()
    return Prospect(
        name=before["name"],
        second_name=before["second_name"],
        is_private=customer.consumer,
        has_days=bool(held),
        owns=any(isinstance(holding, Ownership) for holding in held),
        contact=Contact(
            address=customer.address, postcode=customer.postcode, town=customer.town, country=customer.country
        ),
        terms=_terms(estate, customer) if estate else None,
    )


def open_estate(books: Books, customer_id: int, terms: EstateTerms) -> list[str]:
    """Readdresses the customer, stops all collecting and paying out, and ends her days. Returns any notes."""
    if estates.behind(books, customer_id):
        raise Refused("Kunden er allerede registreret som et bo.")
    _check(books, customer_id, terms)
    customer = people.customer_for(books, customer_id)
    details = asdict(people.details_of(books, customer_id))
    former = _Former(
        details={name: details[name] for name in _readdressed("", terms)},
        bank_account=_remove_bank_account(books, customer_id),
        mandate_ends=_end_mandates(books, customer_id),
        hold=_lift_account_hold(books, customer_id),
        moved=customer.moved,
        former_address=customer.former_address,
    )
    customer.moved = None  # the estate's address holds at once, whatever move is on file
    customer.former_address = ""
    estate = StoredEstate(
        customer_id=customer_id,
        kind=terms.kind,
        last_day=terms.last_day,
        next_payer=terms.next_payer,
        hold=_place_hold(books, customer_id, terms.kind, terms.last_day),
        former=_FORMER.dump_json(former).decode(),
    )
    books.add(estate)
    return _apply(books, estate, terms)


def mend_estate(books: Books, customer_id: int, terms: EstateTerms) -> list[str]:
    """Gives the estate another kind, cut-off, address or next payer."""
    estate = estate_standing.on_file(books, customer_id)
    _check(books, customer_id, terms)
    if hold := books.session.get(StoredHold, estate.hold):
        hold.reason = terms.kind
        hold.first_day = min(terms.last_day + DAY, hold.lifted or books.today)
    if (terms.kind, terms.last_day) != (estate.kind, estate.last_day):
        estate.claim = None
    return _apply(books, estate, terms)


def take_back(books: Books, customer_id: int) -> list[str]:
    """For an estate that was a mistake. The customer gets her name, address, days, mandate and bank account back."""
    estate = estate_standing.on_file(books, customer_id)
    former = _FORMER.validate_json(estate.former)
    with estate_handover.rates_following(books, estate) as notes:
        estate_handover.join(books, estate)
        customer = books.get(Customer, customer_id)
        customer.sqlmodel_update(former.details | {"moved": former.moved, "former_address": former.former_address})
        payouts.set_bank_account(books, customer_id, *(former.bank_account or ("", "")))
        for mandate_id, last_day in former.mandate_ends.items():
            books.get(Mandate, mandate_id).last_day = last_day
        if books.session.get(StoredHold, estate.hold):
            holds.delete(books, estate.hold)
        if former.hold and (earlier := books.session.get(StoredHold, former.hold)):
            earlier.lifted = None
    _drop_unused_account(books, estate)
    books.log(f"{REASON_NAMES[HoldReason(estate.kind)]} fortrudt", customer_id=customer_id)
    books.session.delete(estate)
    return notes


def close_estate(
    books: Books, customer_id: int, *, write_off: bool = False, bank_account: tuple[str, str] | None = None
) -> list[Document]:
    """Lifts the hold. Returns the letter that asks for what is left, or tells of the payout, if one is called for."""
    standing = estate_standing.standing(books, customer_id)
    if not standing.is_open:
        raise Refused("Boet er allerede afsluttet.")
    if standing.unissued or standing.stale:
        raise Refused("Varmen er ikke gjort op til skæringsdagen. Udsted eller ret opgørelserne først.")
    owed = standing.claim.amount + standing.claim.later
    if write_off and owed:
        booking.write_off(books, customer_id, owed, REASON_NAMES[standing.kind])
    if bank_account:
        payouts.set_bank_account(books, customer_id, *bank_account)
    holds.lift(books, estate_standing.on_file(books, customer_id).hold)
    books.log("Boet er afsluttet", customer_id=customer_id)
    if situations.fates_of(books, customer_id).untold:
        return notices.send(books, [customer_id])
    return []


def reopen_estate(books: Books, customer_id: int) -> None:
    estate = estate_standing.on_file(books, customer_id)
    if estates.is_open(books, estate):
        raise Refused("Boet er ikke afsluttet.")
    _lift_account_hold(books, customer_id)
    estate.hold = _place_hold(books, customer_id, HoldReason(estate.kind), books.today)


def _check(books: Books, customer_id: int, terms: EstateTerms) -> None:
    problems = []
    if terms.kind not in ESTATES:
        problems.append(Problem("Vælg dødsbo eller konkurs.", field="kind"))
    if terms.last_day > books.today:
        problems.append(Problem("Skæringsdagen kan senest være i dag.", field="last_day"))
    if terms.last_day < add_months(books.today, -12 * _YEARS_BACK):
        problems.append(Problem(f"Datoen ligger over {_YEARS_BACK} år tilbage. Se efter årstallet.", field="last_day"))
    if terms.next_payer is NextPayer.SUCCESSOR and terms.successor in (None, customer_id):
        problems.append(Problem("Vælg en anden kunde, der overtager.", field="customer_id"))
    refuse_any(problems)


def _apply(books: Books, estate: StoredEstate, terms: EstateTerms) -> list[str]:
    """Addresses the estate before its days are cut, so that the credit notes for lapsed rates go to it."""
    name = _FORMER.validate_json(estate.former).details["name"]
    details = replace(people.details_of(books, estate.customer_id), **_readdressed(name, terms))
    people.edit_customer(books, estate.customer_id, details)
    with estate_handover.rates_following(books, estate) as notes:
        estate_handover.join(books, estate)
        estate.kind = terms.kind
        estate.last_day = terms.last_day
        estate.next_payer = terms.next_payer
        _pass_days_on(books, estate, terms, details)
    _drop_unused_account(books, estate)
    text = f"{REASON_NAMES[terms.kind]} med {danish.day(terms.last_day)} som skæringsdag"
    books.log(text, customer_id=estate.customer_id)
    return notes


def _pass_days_on(books: Books, estate: StoredEstate, terms: EstateTerms, details: CustomerDetails) -> None:
    estate.successor = None
    if terms.next_payer is NextPayer.SUCCESSOR and terms.successor is not None:
        estate.successor = people.customer_for(books, terms.successor).id
    estate.takes_ownership = terms.takes_ownership and estate.successor is not None
    running_id = None
    if estate.running_account or _needs_running_account(books, estate):
        running_id = _running_account(books, estate, details)
    tenant_id = running_id if terms.next_payer is NextPayer.ESTATE else estate.successor
    estate_handover.cut(books, estate, tenant_id, estate.successor if estate.takes_ownership else running_id)


def _needs_running_account(books: Books, estate: StoredEstate) -> bool:
    """Whether the estate itself rents or owns anything after the cut-off."""
    for holding in estate_handover.after(books, estate.customer_id, estate.last_day):
        if isinstance(holding, Ownership):
            if not estate.takes_ownership:
                return True
        elif estate.next_payer == NextPayer.ESTATE or (
            estate.successor is None and holding.first_day > estate.last_day
        ):
            return True
    return False


def _running_account(books: Books, estate: StoredEstate, details: CustomerDetails) -> int:
    """The customer who stands for the estate after the cut-off, with the same address."""
    details = replace(details, name=f"{details.name} (løbende forbrug)", number="", logon_id="", pin="")
    if estate.running_account is None or books.session.get(Customer, estate.running_account) is None:
        estate.running_account = create_customer(books, details).id
    elif not books.get(Customer, estate.running_account).anonymised:
        own = people.details_of(books, estate.running_account)
        shared = {name: vars(details)[name] for name in ("name", *vars(Contact()))}
        people.edit_customer(books, estate.running_account, replace(own, **shared))
    return estate.running_account


def _drop_unused_account(books: Books, estate: StoredEstate) -> None:
    """The running account goes unless it has days, documents or entries."""
    if estate.running_account is not None:
        with suppress(Refused), books.session.begin_nested():
            deleting.delete_customer(books, estate.running_account)
            estate.running_account = None


def _readdressed(name: str, terms: EstateTerms) -> dict[str, Any]:
    """The details that the estate has in place of the customer's. Its letters go on paper."""
    estate_name = f"Boet efter {name}" if terms.kind == HoldReason.ESTATE else f"{name} under konkurs"
    return {"name": estate_name, "second_name": "", "electronic": False, "ean": "", **asdict(terms.contact)}


def _terms(estate: StoredEstate, customer: Customer) -> EstateTerms:
    return EstateTerms(
        kind=HoldReason(estate.kind),
        last_day=estate.last_day,
        contact=Contact(**customer.model_dump(include=set(vars(Contact())))),
        next_payer=NextPayer(estate.next_payer),
        successor=estate.successor,
        takes_ownership=estate.takes_ownership,
    )


def _place_hold(books: Books, customer_id: int, kind: HoldReason, last_day: date) -> int:
    terms = HoldTerms(
        reason=kind,
        review=add_months(books.today, _MONTHS_TO_REVIEW),
        stops_collection=True,
        first_day=min(last_day + DAY, books.today),
    )
    return holds.place(books, customer_id, terms)


def _lift_account_hold(books: Books, customer_id: int) -> int | None:
    for hold in holds.in_force(books, [customer_id]).get(customer_id, []):
        if hold.document is None:
            holds.lift(books, hold.id)
            return hold.id
    return None


def _remove_bank_account(books: Books, customer_id: int) -> tuple[str, str] | None:
    account = books.session.get(BankAccount, customer_id)
    if account is None:
        return None
    numbers = account.registration, account.number
    payouts.set_bank_account(books, customer_id, "", "")
    return numbers


def _end_mandates(books: Books, customer_id: int) -> dict[int, date | None]:
    """Ends the mandates today, so that nothing is drawn from or paid to the old account. Returns their former ends."""
    ends = {}
    for mandate in people.mandates(books, customer_id):
        if mandate.period.last > books.today:
            ends[mandate.id] = mandate.last_day
            mandate.last_day = max(books.today, mandate.first_day)
    return ends
