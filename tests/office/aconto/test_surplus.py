"""Anna has 130 m² and Bo 400 m². Both used 18,1 MWh in 2026, and their statements come to 16.651,88 and 25.089,38."""

from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjvdesk.billing.statements.surplus import SharedBy, share_lines
from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto import one_off, surplus
from fjvdesk.office.aconto.surplus import SurplusTerms
from fjvdesk.office.ledger import accounts
from fjvdesk.office.moves.recording import Move, record_move
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.safety.verify import verify
from fjvdesk.office.yearend import corrections
from fjvdesk.office.yearend.issuing import issue_statements
from tests.support.town import add_house
from tests.support.yearend import issued_letter, pages_of, read_house


@pytest.fixture
def houses(office):
    return [office.run(read_house, "Anna", "Havnegade 1"), office.run(read_house, "Bo", "Havnegade 2", m2=400)]


def terms(shared_by=SharedBy.USE, on_statement=True, amount=1060):
    return SurplusTerms(2026, D(amount), shared_by, "Overskud 2026", on_statement)


def shares(office, chosen):
    return [(share.name, -share.line.amount) for share in office.read(surplus.shares, chosen)]


@given(st.integers(1, 10**9), st.lists(st.integers(1, 10**6), min_size=1, max_size=30))
def test_the_shares_add_up_and_each_is_within_an_oere_of_its_due(oere, weights):
    amount = D(oere) / 100

    lines = share_lines("Overskud", amount, SharedBy.USE, list(map(D, weights)))

    assert sum(line.amount for line in lines) == -amount
    for line, weight in zip(lines, weights, strict=True):
        assert abs(line.amount + amount * weight / sum(weights)) <= D("0.01")


@pytest.mark.parametrize(("shared_by", "expected"), [(SharedBy.USE, (530, 530)), (SharedBy.AREA, (260, 800))])
def test_it_is_shared_by_use_or_by_area(office, houses, shared_by, expected):
    assert shares(office, terms(shared_by)) == list(zip(("Anna", "Bo"), expected, strict=True))


def test_a_share_stands_on_the_statement_with_its_working(office, houses):
    assert office.run(surplus.pay_back, terms()) == []

    letter = issued_letter(office)

    assert letter.amount == D("15989.38")  # 16.651,88 − 530 × 1,25
    assert "1.060,00 kr. × 18.100 af i alt 36.200 kWh" in pages_of(letter)[0]


def test_a_leaver_with_her_final_statement_gets_a_credit_note_for_her_days(office, houses):
    office.run(record_move, houses[0].installation, Move(date(2026, 3, 14), CustomerDetails("Cecilie")))
    office.run(issue_statements, 2026)
    equally = terms(SharedBy.EQUALLY, amount=1000)
    assert shares(office, equally) == [("Anna", 100), ("Cecilie", 400), ("Bo", 500)]  # 73 of 365 days

    (note,) = office.run(surplus.pay_back, equally)

    assert (note.receiver.name, note.amount) == ("Anna", -125)
    assert [charge.name for charge in office.read(one_off.waiting)] == ["Cecilie", "Bo"]
    assert office.read(corrections.differences) == []


def test_a_missing_reading_stops_it_and_is_named(office, houses):
    office.run(add_house, "Dorte", "Havnegade 4")

    with pytest.raises(Refused, match=r"Havnegade 4: Måler \d+ mangler en aflæsning"):
        office.run(surplus.pay_back, terms())


def test_taking_it_back_credits_the_notes(office, houses):
    office.run(surplus.pay_back, terms(on_statement=False))
    assert set(office.read(accounts.balances).values()) == {D("-662.50")}

    office.run(surplus.take_back, 1)

    assert set(office.read(accounts.balances).values()) == {0}
    assert office.read(one_off.waiting) == office.read(verify) == []


def test_taking_it_back_after_the_statements_leads_to_their_correction(office, houses):
    office.run(surplus.pay_back, terms())
    office.run(issue_statements, 2026)

    office.run(surplus.take_back, 1)

    assert [correction.change for correction in office.read(corrections.differences)] == [D("662.50")] * 2


def test_the_window_shows_the_shares_first_and_can_take_them_back(user, office, houses):
    user.open(office)
    user.menu("Betal overskud tilbage")
    user.fill_all({"Beløb": "1.060", "Fordeles": "Efter areal", "Gives": "Som kreditnotaer"})
    user.look("surplus-1")
    user.click("Vis andelene")
    user.look("surplus-2")
    assert user.rows("Andele")[1] == ["Havnegade 2", "Bo", "800,00", "1.000,00", "Kreditnota"]
    user.click("Betal tilbage")
    user.look("surplus-3")
    assert "Tilbagebetaling af overskud 2026" in user.letters_text()
    user.click("Luk")
    assert not user.in_dialog

    user.menu("Betal overskud tilbage")
    user.click("Fortryd")
    user.click("Fortryd")
    assert set(office.read(accounts.balances).values()) == {0}
