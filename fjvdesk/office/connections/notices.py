"""Warning a customer whose time for having a meter mounted is running out."""

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.connections.meter_notice import meter_notice
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import cases, offers
from fjvdesk.office.connections.order import laid_case
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties


def preview_meter_notice(books: Books, case_id: int) -> Document:
    case, _ = laid_case(books, case_id)
    deadline, months = case.meter_deadline, case.sheet.terms.meter_deadline_months
    if not deadline or not months or not case.unregistered:
        raise Refused("Sagen har ingen frist for måleren, der løber.")
    yearly = offers.outlook(books, case.project).yearly
    waiting = [each for position, each in enumerate(yearly) if position in case.unregistered]
    fixed = Bill(tuple(line for each in waiting for line in each.bill.lines if line.group == "yearly"))
    letter = meter_notice(books.today, deadline, months, fixed)
    return offers.addressed(books, letter, parties.sender(books), case.customer, case.address, case.id)


def send_meter_notice(books: Books, case_id: int) -> Document:
    draft, row = preview_meter_notice(books, case_id), cases.load_case(books, case_id).row
    issued = documents.issue(books, documents.Filing(draft, row.customer_id, priced=Period(books.today, books.today)))
    cases.file_under(books, case_id, issued, "notice", ZERO)
    cases.log(books, row, f"varsel {issued.number} om fristen for måleren sendt")
    return issued
