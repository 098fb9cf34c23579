"""Connection cases, their documents, and the pipes that several of them share."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field, UniqueConstraint

from fjvdesk.store.tables.base import APPEND_ONLY, BaseTable, Exact, Money, RowWithId


class ConnectionCase(RowWithId, table=True):
    """A case about connecting a property. Its id is the case number.

    Its stage is not stored, but follows from the dates, the documents and the account.
    """

    __tablename__ = "connection_case"
    customer_id: int = Field(foreign_key="customer.id", index=True)
    own_customer: bool  # the case made the customer, so it may also correct them
    address: str
    postcode: str
    town: str
    project: str  # JSON of a Project, as it stands now
    campaign: str = ""
    enquired: date
    board_accepted: date | None = None
    accepted: date | None = None
    informed: date | None = None  # the day a consumer got the notice of withdrawal, if after accepting
    early_work: date | None = None  # the day a consumer asked for work to begin within the time to withdraw
    pipe_laid: date | None = None
    plots_registered: date | None = None
    closed: date | None = None
    closed_as: str = ""  # "declined" or "withdrawn"
    development_id: int | None = Field(default=None, foreign_key="connection_case.id")  # the case that made this plot


class CaseSale(RowWithId, table=True):
    """A case's change of hands. The customer is the seller, and the buyer is whoever holds the case next."""

    __tablename__ = "case_sale"
    case_id: int = Field(foreign_key="connection_case.id")
    customer_id: int = Field(foreign_key="customer.id")
    own_customer: bool  # as the case had it for the seller
    day: date
    seller_pays: bool  # the connection is still invoiced to whoever paid it before


class CaseDocument(BaseTable, table=True):
    __tablename__ = "case_document"
    __table_args__ = APPEND_ONLY
    number: int = Field(foreign_key="document.number", primary_key=True)
    case_id: int = Field(foreign_key="connection_case.id", index=True)
    role: str  # "offer", "prepayment", "final", "early_work" or "notice"
    project: str = ""  # JSON: what an offer or a final calculation was priced on
    total: Decimal = Field(sa_type=Money)  # of the whole offer or calculation, with VAT
    valid_until: date | None = None
    prepay: bool = False  # an offer whose sheet wants payment before the work


class VoidPaper(BaseTable, table=True):
    """An offer or a final calculation that has been taken back, so that its terms bind no later one."""

    __tablename__ = "void_paper"
    number: int = Field(foreign_key="document.number", primary_key=True)


class ExtensionInvoice(BaseTable, table=True):
    """The area that an invoice for a supplementary contribution charged for."""

    __tablename__ = "extension_invoice"
    number: int = Field(foreign_key="document.number", primary_key=True)
    installation_id: int = Field(foreign_key="installation.id")
    from_m2: Decimal = Field(sa_type=Exact)
    to_m2: Decimal = Field(sa_type=Exact)


class CaseInstallation(BaseTable, table=True):
    """The installation that one of a case's customers became."""

    __tablename__ = "case_installation"
    __table_args__ = (UniqueConstraint("case_id", "position"),)
    installation_id: int = Field(foreign_key="installation.id", primary_key=True)
    case_id: int = Field(foreign_key="connection_case.id")
    position: int  # among the project's units
    deadline: date | None = None  # the last day for its meter, after which it is billed without one
    replaces: int | None = Field(default=None, foreign_key="installation.id")  # one that ended when its meter went up


class PipeBranch(RowWithId, table=True):
    """Where one property leaves a shared pipe."""

    __tablename__ = "pipe_branch"
    pipe: str = Field(index=True)
    case_id: int | None = Field(default=None, foreign_key="connection_case.id", unique=True)  # none: connected already
    metres: Decimal = Field(sa_type=Exact)  # along the shared pipe, from the boundary at the main
