"""Makes `accounts1.fjv.gz`: accounts in every state that the update must rebuild requests for.

It calls release 1's functions, so run it from a checkout of release 1:

python path/to/make_accounts.py
"""

import gzip
import tempfile
from datetime import date
from decimal import Decimal
from pathlib import Path

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.office.aconto import rates
from fjvdesk.office.arrears import deposits, plans
from fjvdesk.office.office import create_file, open_office
from fjvdesk.office.payments import answers, booking, mandates, sending
from fjvdesk.office.register import create, readings
from fjvdesk.office.session.sheets import sheet_texts
from fjvdesk.office.yearend import corrections
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.payments import automatic, debits, delivery
from tests.support.town import UTILITY

FEBRUARY = date(2027, 2, 5)
# By name: whether there is a mandate, and the meter's MWh at the end of 2026. They all began at 100.
HOUSEHOLDS = {
    "Trækkes": (True, 125),
    "Rettet": (True, 125),
    "Til gode": (True, 115),
    "For sent": (True, 125),
    "Afvist": (True, 125),
    "Kort": (False, 125),
    "Ordning": (False, 125),
    "Afskrevet": (False, 125),
    "Depositum": (False, 125),
    "Venter på rate": (True, 105),
}


def reading(day, mwh):
    volume = Decimal(mwh * 26)
    return Reading(day, Decimal(mwh), volume, volume * 68, volume * 33)


def add_household(books, number, name, has_mandate):
    customer = create.create_customer(books, create.CustomerDetails(name)).id
    place = create.create_property(books, f"Havnegade {number}", "9370", "Hals").id
    premises = Premises.model_validate({"parts": [{"m2": 130}]})
    installation = create.create_installation(books, place, premises, date(2026, 1, 1), tenant_id=customer).id
    meter = create.mount_meter(books, installation, f"7{number:04}", "MWh", reading(date(2025, 12, 31), 100)).id
    if has_mandate:
        mandates.start(books, customer, date(2020, 1, 1))
    return {"customer": customer, "installation": installation, "meter": meter}


def fill(office, folder):
    homes = {
        name: office.run(add_household, number, name, has_mandate)
        for number, (name, (has_mandate, _)) in enumerate(HOUSEHOLDS.items(), 1)
    }

    def installations(*, without):
        return [home["installation"] for name, home in homes.items() if name not in without]

    behind = {homes[name]["customer"] for name in ("Ordning", "Afskrevet")}
    for number, due in enumerate(office.read(lambda books: books.tariff.due_dates(2026)), 1):
        office.work_date = due.replace(month=due.month - 1, day=15)
        run = office.run(rates.issue_rate, 2026, number)
        office.run(sending.write_delivery, due, sent := folder / "0601.txt")
        office.work_date = due.replace(day=12)
        refused = "1005" if number == 4 else "-"
        records = [
            automatic("0237" if debit[0].endswith(refused) else "0236", *debit, due=due) for debit in debits(sent)
        ]
        (answer := folder / "0602.txt").write_bytes(delivery(records, number))
        office.run(answers.read_delivery, answer)
        for draft in run.drafts:
            if not draft.bill.mandate and not (number == 4 and draft.customer_id in behind):
                office.run(
                    booking.book_payment, draft.customer_id, draft.bill.to_pay, due, document=draft.document.number
                )
    unpaid = next(draft.bill.to_pay for draft in run.drafts if draft.customer_id in behind)

    office.work_date = date(2027, 1, 5)
    office.run(
        plans.agree_plan, homes["Ordning"]["customer"], plans.PlanTerms(3, date(2027, 3, 1), fee=False, interest=False)
    )
    office.run(booking.write_off, homes["Afskrevet"]["customer"], unpaid, "Kan ikke inddrives")
    depositor = homes["Depositum"]
    office.run(deposits.demand_deposit, depositor["installation"], depositor["customer"], Decimal(2000), FEBRUARY)
    office.run(deposits.receive_deposit, depositor["customer"], Decimal(2000), office.work_date)

    office.work_date = date(2027, 1, 15)
    for name, home in homes.items():
        office.run(readings.record_reading, home["meter"], reading(date(2026, 12, 31), HOUSEHOLDS[name][1]))
    office.run(issue_statements, 2026, installations(without=["For sent"]))
    office.run(rates.issue_rate, 2027, 1, installations(without=["Venter på rate"]))
    office.run(sending.write_delivery, FEBRUARY, folder / "0601.txt")

    office.work_date = date(2027, 1, 20)
    office.run(issue_statements, 2026)
    office.run(readings.record_reading, homes["Rettet"]["meter"], reading(date(2026, 12, 31), 124))
    office.run(corrections.correct, [homes["Rettet"]["installation"]], "Fejlaflæst")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch, "accounts.fjv")
        create_file(made, sheet_texts("hals"), UTILITY, accept_assumed=True)
        with open_office(made, date(2026, 1, 2)) as opened:
            fill(opened, Path(scratch))
        Path(__file__).with_name("accounts1.fjv.gz").write_bytes(gzip.compress(made.read_bytes(), mtime=0))
