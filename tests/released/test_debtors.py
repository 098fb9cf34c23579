"""Plans, deposits and write-offs from the first release go on rightly.

`debtors1.fjv.gz` was made with that release, under Hals's sheet. On 1 March 2026 it holds:

1. Invoices 1 (4.000 kr.) and 2 (2.000 kr.), reminder 7 on both, and plan 8 in four parts, of which one is paid.
2. A deposit of 3.000 kr., set off on final statement 10.
3. Invoice 3 (1.250 kr.), written off and then credited, which left 1.250 kr. in the customer's favour.
4. Invoice 4 (1.250 kr.), written off.
"""

import gzip
from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.office.arrears.cases import load_case
from fjvdesk.office.crediting.by_hand import credit_document
from fjvdesk.office.ledger.deposits_held import holdings
from fjvdesk.office.office import open_office
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.safety.verify import verify
from tests.released.make import FOLDER
from tests.support.debtor import balance, vat_owed


@pytest.fixture
def office(tmp_path):
    path = tmp_path / "debtors.fjv"
    path.write_bytes(gzip.decompress((FOLDER / "debtors1.fjv.gz").read_bytes()))
    with open_office(path, date(2026, 3, 2)) as office:
        yield office
        assert office.read(verify) == []


def test_a_plan_goes_on_without_a_credited_bill_and_its_interest(office):
    office.run(credit_document, 2, "Fejl")

    debt = office.read(load_case, 1).debt
    # 6.000 + 100 + 11,51 + 5,75 in four parts. Invoice 2 and its 5,75 come off the last two.
    assert [part.amount for part in debt.plan.parts] == [D("1529.32"), D("1529.31"), D("1052.88")]
    assert (debt.plan_state, balance(office, 1)) == ("kept", D("2582.19"))


def test_a_deposit_that_was_set_off_is_put_back_on_its_demand(office):
    office.run(credit_document, 10, "Flytter ikke")

    [holding] = office.read(holdings, [2])
    assert (holding.held, holding.demand.amount, balance(office, 2)) == (3000, 3000, 0)


def test_write_offs_give_way_to_a_credit_note_and_to_a_late_payment(office):
    before = vat_owed(office)

    office.run(book_payment, 4, D(500), document=4)

    assert (balance(office, 3), balance(office, 4)) == (0, 0)
    assert vat_owed(office) - before == 250 + 100
