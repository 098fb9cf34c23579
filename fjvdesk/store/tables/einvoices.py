"""Where e-invoices go, and where they have gone."""

from sqlmodel import Field, UniqueConstraint

from fjvdesk.store.tables.base import RowWithId


class SiteEinvoice(RowWithId, table=True):
    """What an installation's e-invoices quote in place of the customer's own. An empty column changes nothing.

    It holds for that customer alone, so the next one at the address is not billed to the same EAN number.
    """

    __tablename__ = "site_einvoice"
    __table_args__ = (UniqueConstraint("installation_id", "customer_id"),)
    installation_id: int = Field(foreign_key="installation.id", ondelete="CASCADE")
    customer_id: int = Field(foreign_key="customer.id", ondelete="CASCADE", index=True)
    ean: str = ""
    reference: str = ""
    order_number: str = ""
    account_string: str = ""


class SavedEinvoice(RowWithId, table=True):
    """Whom a document's e-invoice was made out to. One that is saved again gets another row."""

    __tablename__ = "saved_einvoice"
    number: int = Field(foreign_key="document.number", index=True)
    customer_id: int = Field(index=True)
    format: str  # an EinvoiceFormat
    ean: str
    reference: str
    order_number: str
    account_string: str
