"""Whom a customer's e-invoices are made out to: an EAN number, and what the receiver wants quoted."""

import re
from collections.abc import Collection
from dataclasses import asdict, dataclass, replace

from sqlmodel import select

from fjvdesk.billing.kinds import EinvoiceFormat
from fjvdesk.core.problems import Refused
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.einvoices import SavedEinvoice, SiteEinvoice
from fjvdesk.store.tables.register import Customer

FORMATS: dict[str, str] = {EinvoiceFormat.PEPPOL: "Peppol BIS 3", EinvoiceFormat.OIOUBL: "OIOUBL 2.1"}
LABELS = {"ean": "EAN-nr.", "reference": "Reference", "order_number": "Ordrenr.", "account_string": "Kontostreng"}
"""What an installation can have of its own, by column."""


@dataclass(frozen=True, slots=True)
class EanAddress:
    ean: str = ""
    reference: str = ""
    order_number: str = ""
    account_string: str = ""

    @classmethod
    def of(cls, row: Customer | SiteEinvoice | SavedEinvoice) -> "EanAddress":
        return cls(
            ean=row.ean, reference=row.reference, order_number=row.order_number, account_string=row.account_string
        )

    def overridden_by(self, own: "EanAddress") -> "EanAddress":
        """With what an installation has of its own. An order and an account do not follow to another EAN number."""
        inherited = self if own.ean in ("", self.ean) else EanAddress(reference=self.reference)
        return replace(inherited, **{name: value for name, value in asdict(own).items() if value})


def checked_ean(text: str) -> str:
    """The EAN number as its 13 digits; empty stays empty. A wrong one raises ValueError."""
    if not text:
        return text
    from stdnum import ean  # slow to load, and seldom needed

    digits = re.sub(r"[\s-]", "", text)
    if not re.fullmatch("[0-9]{13}", digits):
        raise ValueError(f"»{text[:40]}« er ikke et EAN-nummer. Det har 13 cifre.")
    if not ean.is_valid(digits):
        raise ValueError(
            f"»{text}« er ikke et gyldigt EAN-nummer: kontrolcifferet passer ikke. Kontrollér de 13 cifre."
        )
    return digits


def own_addresses(books: Books, customer_ids: Collection[int] | None = None) -> dict[tuple[int, int], EanAddress]:
    """What installations have of their own, by installation and customer."""
    rows = books.session.exec(select(SiteEinvoice).where(among(SiteEinvoice.customer_id, customer_ids)))
    return {(row.installation_id, row.customer_id): EanAddress.of(row) for row in rows}


def set_own_address(books: Books, installation_id: int, customer_id: int, address: EanAddress) -> None:
    """Gives the installation its own details for that customer's bills. All empty, it follows the customer again."""
    try:
        address = replace(address, ean=checked_ean(address.ean))
    except ValueError as error:
        raise Refused(str(error), field="ean") from None
    if address != EanAddress() and not (address.ean or books.get(Customer, customer_id).ean):
        raise Refused("Skriv et EAN-nummer her eller på kunden. Ellers bliver der ingen e-faktura.", field="ean")
    row = books.session.exec(
        select(SiteEinvoice).filter_by(installation_id=installation_id, customer_id=customer_id)
    ).first()
    if address == (EanAddress.of(row) if row else EanAddress()):
        return
    if row:
        books.session.delete(row)
        books.session.flush()
    if address != EanAddress():
        books.add(SiteEinvoice(installation_id=installation_id, customer_id=customer_id, **asdict(address)))
    details = [f"{LABELS[name]} {value}" for name, value in asdict(address).items() if value]
    text = f"E-faktura for installationen: {', '.join(details) or 'som kunden'}"
    books.log(text, installation_id=installation_id, customer_id=customer_id)
