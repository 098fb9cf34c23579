"""A payout list as a file that the netbank can load, and the settings that it takes."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, ClassVar, NamedTuple

from pydantic import AfterValidator

from fjvdesk.core import bankdays, danish
from fjvdesk.core.bank_accounts import account_in
from fjvdesk.core.files import write_bytes
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.exchange.bank.transfers import PROFILES, Bank, PayeeAddress, Remitter, Transfer, transfers_file
from fjvdesk.office.session.books import Books, now
from fjvdesk.office.session.settings import Settings, Utility
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import BankAccount
from fjvdesk.store.tables.register import Customer

SUFFIX = ".xml"


def _bic(text: str) -> str:
    bic = text.replace(" ", "").upper()
    if bic and not re.fullmatch("[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?", bic):
        raise ValueError("En BIC (SWIFT-adresse) har 8 eller 11 tegn, fx DABADKKK. Den står i netbanken.")
    return bic


def _id_from_bank(text: str) -> str:
    if not re.fullmatch("[A-Za-z0-9 ./-]{0,35}", text.strip()):
        raise ValueError("Skriv højst 35 bogstaver og cifre, som banken har oplyst dem.")
    return text.strip()


class Netbank(Settings):
    """How the utility's bank wants a file of payouts. The account itself is among the utility's details."""

    key: ClassVar[str] = "netbank"
    bank: Bank | None = None  # none: payouts are typed into the netbank from the list
    bic: Annotated[str, AfterValidator(_bic)] = ""
    sender_id: Annotated[str, AfterValidator(_id_from_bank)] = ""
    agreement: Annotated[str, AfterValidator(_id_from_bank)] = ""


class Payout(NamedTuple):
    entry: Entry
    customer: Customer
    account: BankAccount | None


def remitter(books: Books) -> Remitter:
    """The utility as its bank knows it. Refuses with all that is missing, and where it is filled in."""
    netbank = books.settings(Netbank)
    utility = books.settings(Utility)
    if netbank.bank is None:
        raise Refused("Værkets bank er ikke valgt. Vælg den under Indstillinger › Netbank.")
    profile = PROFILES[netbank.bank]
    account = account_in(utility.bank_account)
    of_utility = {"navn": utility.name, "reg.- og kontonummer": account}
    of_netbank = {"BIC": netbank.bic}
    if profile.knows_sender_by_cvr:
        of_utility["CVR-nummer"] = utility.cvr
    else:
        of_netbank["afsender-id"] = netbank.sender_id
    if profile.needs_agreement:
        of_netbank["aftalenummer"] = netbank.agreement
    problems = []
    for page, needed in (("Værket", of_utility), ("Netbank", of_netbank)):
        if missing := [name for name, value in needed.items() if not value]:
            problems.append(
                f"Filen til banken kræver {danish.listing(missing)}. Udfyld det under Indstillinger › {page}."
            )
    if problems or account is None:
        raise Refused(*problems)
    return Remitter(
        profile=profile,
        name=utility.name,
        account=account.registration + account.number.zfill(10),
        bic=netbank.bic,
        sender_id=utility.cvr if profile.knows_sender_by_cvr else netbank.sender_id,
        agreement=netbank.agreement,
    )


def write(books: Books, list_number: int, payouts: Sequence[Payout], path: Path) -> int:
    """Writes the transfers for the first bank day from the work date on.

    The file has the same id each time that a list is saved, so that the bank can refuse to pay it twice.
    """
    sender = remitter(books)
    if not payouts:
        raise Refused("Alle listens udbetalinger er tilbageført, så der er intet at overføre.")
    sites = parties.home_sites(books, [payout.customer.id for payout in payouts])
    transfers = []
    problems = []
    for entry, customer, account in payouts:
        address = _address(books, customer, sites.get(customer.id))
        place = f"Kunde {customer.number}"
        if account is None:
            problems.append(Problem("Bankkontoen mangler. Indtast den på kundens konto.", place))
        elif sender.profile.needs_address and not address.street:
            problems.append(Problem("Banken kræver modtagerens adresse. Skriv den på kunden.", place))
        else:
            transfer = Transfer(
                voucher=f"P{entry.id}",
                amount=entry.amount,
                name=customer.name,
                address=address,
                account=account.registration + account.number,
                message=f"Tilgodehavende, kundenr. {customer.number}. {sender.name}",
            )
            transfers.append(transfer)
    refuse_any(problems)
    booked_on = payouts[0].entry.day
    content = transfers_file(
        sender,
        transfers,
        message_id=f"UDB-{booked_on:%Y%m%d}-{list_number}",
        made=now(),
        execution=bankdays.bank_day_from(max(books.today, booked_on)),
    )
    write_bytes(path, content)
    return len(transfers)


def _address(books: Books, customer: Customer, site: parties.Site | None) -> PayeeAddress:
    """The customer's own address, or else the supplied one. A foreign country is named with the town."""
    postal = parties.postal(customer, books.today)
    if site and not postal["address"]:
        return PayeeAddress(site.street, site.postcode, site.town, country="DK")
    if postal["country"].casefold() in parties.DENMARK:
        return PayeeAddress(postal["address"], postal["postcode"], postal["town"], country="DK")
    return PayeeAddress(postal["address"], postal["postcode"], f"{postal['town']}, {postal['country']}", country="")
