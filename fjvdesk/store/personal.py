"""Which tables hold personal data, and how it is erased.

Every table that points to a customer does so by a column `customer_id`, and stands in one of the three lists below.
"""

from collections.abc import Collection
from datetime import date

from sqlalchemy import update
from sqlmodel import Session, SQLModel, col, delete, select

from fjvdesk.store.bulk import among
from fjvdesk.store.customer_fields import CUSTOMER_FIELDS
from fjvdesk.store.tables import arrears, budget, connections, documents, payments, requests, settlement
from fjvdesk.store.tables.dispatches import UNSENT, Dispatch
from fjvdesk.store.tables.einvoices import SavedEinvoice, SiteEinvoice
from fjvdesk.store.tables.estates import StoredEstate
from fjvdesk.store.tables.holds import StoredHold
from fjvdesk.store.tables.importing import ImportStep
from fjvdesk.store.tables.notes import Note
from fjvdesk.store.tables.office import Change
from fjvdesk.store.tables.register import Customer, Mandate, Ownership, Tenancy
from fjvdesk.store.tables.remarks import Remark

ANONYMOUS = "Anonymiseret"

PERSONAL_ROWS: tuple[type[SQLModel], ...] = (
    StoredHold,
    StoredEstate,
    payments.BankAccount,
    ImportStep,
    Remark,
    Note,
    SiteEinvoice,
    SavedEinvoice,
    Mandate,
)
"""Tables whose rows are personal as a whole. Anonymising deletes the customer's."""

PERSONAL_COLUMNS: dict[type[SQLModel], dict[str, str]] = {
    Change: {"text": ANONYMOUS},
    Dispatch: {"letter": "", "address": "", "note": ""},
    payments.BankLine: {"text": ""},
    payments.Answer: {"mandate": ""},
}
"""Tables whose rows must stay, each with its personal columns and what anonymising writes in them."""

NOT_PERSONAL: tuple[type[SQLModel], ...] = (
    Ownership,
    Tenancy,
    arrears.ArrearsLetter,
    arrears.DepositDemand,
    arrears.InterestDays,
    arrears.LapseInterruption,
    arrears.PaymentPlan,
    arrears.Shutoff,
    budget.StoredBudget,
    connections.CaseSale,
    connections.ConnectionCase,  # its address is the property's
    documents.Entry,
    documents.StoredDocument,  # what it says of a person is kept apart, in `StoredReceiver`
    payments.Collection,
    requests.StoredRequest,
    settlement.Instalment,
    settlement.WaitingCharge,
)
"""Tables of amounts, dates and numbers, which name nobody once the customer's own row is blank."""


def blank_customer(customer: Customer, day: date) -> None:
    """Puts the default back in each personal field, and marks the customer as anonymised on that day."""
    blanks = {field.name: Customer.model_fields[field.name].default for field in CUSTOMER_FIELDS if field.personal}
    blanks["name"] = ANONYMOUS
    customer.sqlmodel_update(blanks)
    customer.anonymised = day


def erase_from_other_tables(session: Session, customer_ids: Collection[int]) -> None:
    """Erases what other tables say of these customers. Blank the customers first, or a trigger refuses."""
    session.flush()
    connection = session.connection()
    their_documents = select(documents.StoredDocument.number).where(
        among(documents.StoredDocument.customer_id, customer_ids)
    )
    is_their_receiver = col(documents.StoredReceiver.number).in_(their_documents)
    connection.execute(update(documents.StoredReceiver).where(is_their_receiver).values(content=""))
    their_unsent = among(Dispatch.customer_id, customer_ids) & among(Dispatch.state, UNSENT)
    connection.execute(delete(Dispatch).where(their_unsent))  # they have nowhere to go now
    for table, blanks in PERSONAL_COLUMNS.items():
        changing = update(table)
        connection.execute(changing.where(among(changing.table.c.customer_id, customer_ids)).values(blanks))
    for table in PERSONAL_ROWS:
        deleting = delete(table)
        connection.execute(deleting.where(among(deleting.table.c.customer_id, customer_ids)))
