"""Moving a payment to the customer or the bill that it was meant for."""

from datetime import date
from decimal import Decimal as D

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears.run import uncharged_interest
from fjvdesk.office.payments import bank, booking
from fjvdesk.office.safety.verify import verify
from fjvdesk.store.tables.payments import BankLine
from tests.support.debtor import add_debtor, balance, on


def test_it_keeps_its_day_and_its_bank_line(make_office):
    office = make_office("hals", date(2026, 1, 5))
    wrong = office.run(add_debtor, "2026-02-05")
    right = office.run(add_debtor, "2026-02-05", "Anna Holm", "Kirkevej 1")
    line = BankLine(fingerprint="1", day=date(2026, 2, 5), amount=D(4000), text="Varme")
    on(office, "2026-03-01").run(lambda books: bank.book(books, books.add(line).id, wrong.customer))

    moved = office.run(booking.move_payment, line.entry_id, right.customer, "Forkert kunde")

    assert (balance(office, wrong.customer), balance(office, right.customer)) == (4000, 0)
    assert office.read(uncharged_interest, right.customer) == 0
    assert [(row.line.entry_id, row.customer_id) for row in office.read(bank.handled)] == [(moved.id, right.customer)]
    assert office.read(verify) == []
    with pytest.raises(Refused, match="allerede tilbageført"):
        office.run(booking.move_payment, line.entry_id, right.customer, "Igen")
    with pytest.raises(Refused, match="står allerede der"):
        office.run(booking.move_payment, moved.id, right.customer, "Igen")
    with pytest.raises(Refused, match="Kun en indbetaling"):
        office.run(booking.move_payment, 1, right.customer, "En regning")
