"""The demo's connection cases: an enquiry, open offers, and one that is accepted."""

from contextlib import suppress
from datetime import timedelta
from decimal import Decimal

from fjvdesk.billing.connections.offer import Pipework
from fjvdesk.billing.connections.project import Project
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import answers, cases, offers
from fjvdesk.office.demo.town import Town
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility

_DAYS_AGO = (27, 20, 12, 6, 2, 0)  # one case for each; today's is still an enquiry
_ACCEPTED = 20  # the case of that many days ago


def add_cases(books: Books, town: Town) -> None:
    work_date = books.today
    utility = books.settings(Utility)
    for days in _DAYS_AGO:
        books.today = work_date - timedelta(days)
        home = town.house()
        work = Pipework(pipe_m=Decimal(town.chance.randint(8, 38)), dn=Decimal(20), outer_mm=Decimal(26))
        project = Project(premises=home.premises, work=work)
        case = cases.create_case(books, cases.Enquiry(home.address, utility.postcode, utility.town, home.name, project))
        with suppress(Refused):  # a sheet without connection prices leaves them as enquiries
            if days:
                offers.send_offer(books, case)
            if days == _ACCEPTED:
                books.today = work_date
                answers.accept(books, case, work_date - timedelta(3))
    books.today = work_date
