"""Warning a customer whose time for having a meter mounted is running out."""

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core.money import ZERO
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.connections.meter_notice import meter_notice
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import cases, offers
from fjvdesk.office.connections.kinds import PaperRole
from fjvdesk.office.connections.order import laid_case
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties


def preview_meter_notice(books: Books, case_id: int) -> Document:
    case, _ = laid_case(books, case_id)
    deadline = case.meter_deadline
    months = case.sheet.terms.meter_deadline_months
    if not deadline or not months or not case.unregistered:
        raise Refused("Sagen har ingen frist for måleren, der løber.")
    yearly = offers.outlook(books, case.project).yearly
    fixed_lines = []
    for position, unit_year in enumerate(yearly):
        if position in case.unregistered:
            fixed_lines += [line for line in unit_year.bill.lines if line.group == "yearly"]
    letter = meter_notice(books.today, deadline, months, Bill(tuple(fixed_lines)))
    return offers.addressed(books, letter, parties.sender(books), case.customer, case.address, case.id)


def send_meter_notice(books: Books, case_id: int) -> Document:
    draft = preview_meter_notice(books, case_id)
    row = cases.load_case(books, case_id).row
    issued = documents.issue(books, documents.Filing(draft, row.customer_id, priced=Period(books.today, books.today)))
    cases.file_under(books, case_id, issued, PaperRole.NOTICE, ZERO)
    cases.log(books, row, f"varsel {issued.number} om fristen for måleren sendt")
    return issued
