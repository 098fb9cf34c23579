from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.statements.statement import settle
from fjvdesk.billing.trials.worked_cases import StatementJob
from fjvdesk.core.models import validated
from fjvdesk.core.problems import Refused
from fjvdesk.letters.heat.declaration import Declaration
from fjvdesk.letters.heat.statement import statement_letter
from fjvdesk.tariff.load import load_tariff
from tests.support.yearend import pages_of


def settled(tariff="hals", year=2026, last="12-31", **more):
    readings = [
        {"date": f"{year - 1}-12-31", "energy": "100", "volume": "2000"},
        {"date": f"{year}-{last}", "energy": "118.1", "volume": "2470"},
    ]
    days = {"from": f"{year}-01-01", "to": f"{year}-{last}"}
    measured = {"supply_temp": "68", "return_temp": "33", "meters": [{"unit": "MWh", "readings": readings}]}
    sheets, job = load_tariff(tariff, Path()), StatementJob.model_validate(days | measured | more)
    return settle(sheets, job.facts(sheets, Premises.model_validate({"parts": [{"m2": 130}]})))


def bare(*args, **more):
    statement = settled(*args, **more)
    return statement_letter(statement, date(statement.period.last.year + 1, 1, 15))


def test_a_bare_calculation_makes_a_whole_letter_of_two_pages():
    first, second = pages_of(bare(billed="16000"))

    assert "UDKAST" in first
    assert "Du skal betale" in first
    assert "651,88 kr." in first
    assert "Acontoraterne for 2027 følger" in first
    assert "100,000 MWh 118,100 MWh 18,100 MWh 470,00 m³" in second
    assert "130 m² × 100 %" in second


def test_a_credit_is_shown_without_a_minus():
    assert "Til gode 348,12" in pages_of(bare(billed="17000"))[0]  # 17.000 − 16.651,88


def test_only_the_vat_that_was_not_invoiced_a_conto_is_booked():
    letter = bare(billed="16000")  # 13.321,50 + 3.330,38 in all, of which 12.800 + 3.200 a conto

    assert (letter.net, letter.vat, letter.amount) == (Decimal("521.50"), Decimal("130.38"), Decimal("651.88"))
    assert (letter.figures["vat"], letter.figures["energy_kwh"]) == ("3330.38", "18100")


def test_the_letter_says_what_a_degree_is_worth():
    second = pages_of(bare(return_temp="38"))[1]  # 1,7 % of 9.321,50 is 158,47 a degree, or 198,09 with VAT

    assert "30–36 °C, så det giver et tillæg på 396,16 kr." in second
    assert "198,09 kr." in second


def test_a_small_final_balance_is_dropped_where_the_sheet_says_so():
    whole = bare("kalundborg", 2024, "06-30", final=True).amount

    letter = bare("kalundborg", 2024, "06-30", final=True, billed=str(whole - Decimal("49.99")))

    assert letter.amount == 0
    assert [line.amount for line in letter.lines if line.group == "dropped"] == [Decimal("-49.99")]
    assert "Flytteopgørelse" in pages_of(letter)[0]
    assert "49,99 kr. er så lille, at den bortfalder" in pages_of(letter)[0]


def test_a_fuel_mix_must_add_up():
    with pytest.raises(Refused, match="giver 90 %"):
        validated(Declaration, {"fuels": [{"name": "Flis", "percent": "90"}]})
