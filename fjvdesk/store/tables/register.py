"""Who and what is supplied, and when."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field, Index, UniqueConstraint

from fjvdesk.store.tables.base import DatedRow, Exact, RowWithId

POSTAL = ("care_of", "address", "postcode", "town", "country")


class Customer(RowWithId, table=True):
    """Someone who pays or owns. Each column has its label, and whether it is personal, in `store.customer_fields`."""

    number: str = Field(unique=True)
    name: str
    second_name: str = ""  # one more person whom letters are addressed to
    attention: str = ""  # the person or department who should open the letter
    reference: str = ""  # the customer's own, which their bills must quote
    care_of: str = ""
    address: str = ""  # empty: letters go to the supplied address
    postcode: str = ""
    town: str = ""
    country: str = ""
    email: str = ""
    phone: str = ""
    cvr: str = ""
    consumer: bool = True  # a private household, with the rights that follow
    billing: str = "rates"  # or "monthly_rates", or "monthly_actual" for a contract customer
    electronic: bool = False  # has chosen digital post: letters by mail
    collected_bill: bool = False  # gets one bill and one payment for all their installations
    logon_id: str = ""
    pin: str = ""
    ean: str = ""  # with one, bills go as e-invoices
    einvoice_format: str = "peppol"  # an EinvoiceFormat
    order_number: str = ""
    account_string: str = ""  # where the customer books the cost
    anonymised: date | None = None
    moved: date | None = None  # the last day of the move that gave them this address
    former_address: str = ""  # JSON of the POSTAL columns as they were, for letters before that day and for undoing


class Mandate(DatedRow, table=True):
    """A customer's agreement with Betalingsservice."""

    customer_id: int = Field(foreign_key="customer.id", index=True)
    number: str
    key: str  # the customer number's exact 15 characters at Betalingsservice


class Property(RowWithId, table=True):
    __table_args__ = (Index("ix_property_address", "postcode", "address"),)
    address: str  # street and number
    postcode: str
    town: str
    bfe: str = ""


class Ownership(DatedRow, table=True):
    property_id: int = Field(foreign_key="property.id", index=True)
    customer_id: int = Field(foreign_key="customer.id", index=True)


class Installation(DatedRow, table=True):
    """A supply point. Its period is the days that this file bills for."""

    number: str = Field(unique=True)
    property_id: int = Field(foreign_key="property.id", index=True)
    door: str = ""  # floor and side
    service_pipe: str = ""  # installations with the same name here share one pipe
    paid_m2: Decimal | None = Field(default=None, sa_type=Exact)  # the area that contribution has been paid for


class StoredPremises(RowWithId, table=True):
    """An installation's building parts and other facts, until the next row's first day."""

    __tablename__ = "premises"
    __table_args__ = (UniqueConstraint("installation_id", "first_day"),)
    installation_id: int = Field(foreign_key="installation.id")
    first_day: date  # an installation's earliest row also holds for the time before it
    facts: str  # JSON in the form of a case's `property`


class Tenancy(DatedRow, table=True):
    """Who pays for an installation. Days without a tenancy go to the property's owner."""

    installation_id: int = Field(foreign_key="installation.id", index=True)
    customer_id: int = Field(foreign_key="customer.id", index=True)


class OwnerLiability(DatedRow, table=True):
    """Days after a tenant's shut-off on which the owner pays."""

    __tablename__ = "owner_liability"
    installation_id: int = Field(foreign_key="installation.id", index=True)
    share: str  # "fixed" or "all"
