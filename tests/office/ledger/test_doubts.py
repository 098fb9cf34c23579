"""What is doubted before it is issued."""

from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.statements.absurdity import absurd_rate
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.ledger import documents
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.doubt import Mend
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.office.yearend.review import review_year
from fjvdesk.store.tables.metering import EarlierUse
from tests.support.books import invoice_fees
from tests.support.cooling import cooling_utility, kwh_house
from tests.support.town import UTILITY, add_house
from tests.support.yearend import read_house, reread


def doubted(office, operation, *arguments):
    heard = []
    office.heard_by(heard.extend).run(operation, *arguments)
    return [(doubt.mend, doubt.text) for doubt in heard]


def test_an_ordinary_year_raises_no_doubt_whatever_european_alphabet_a_name_is_in(office):
    for number, name in enumerate(("Søren Kjærgaard", "Олена Шевченко", "Ελένη", "Nguyễn Thị Łąka?"), 1):
        office.run(read_house, name, f"Torvet {number}")

    assert doubted(office, issue_statements, 2026) == []
    assert doubted(office, issue_rate, 2027, 1) == []


@pytest.mark.parametrize(
    ("lacking", "said"),
    [({"cvr": ""}, "CVR-nummer"), ({"town": ""}, "adresse"), ({"fi_creditor": ""}, "hvor der skal betales")],
)
def test_a_bill_needs_the_sellers_number_address_and_way_to_pay(office, lacking, said):
    house = office.run(add_house)
    office.run(Books.save, UTILITY.changed(**lacking))

    ((mend, text),) = doubted(office, invoice_fees, house)

    assert mend == Mend.UTILITY
    assert said in text


def test_a_name_that_cannot_be_printed_is_doubted(office):
    house = office.run(add_house, "王伟")

    ((mend, text),) = doubted(office, invoice_fees, house)

    assert mend == Mend.CUSTOMER
    assert "王伟" in text


def test_a_date_is_doubted_once_when_it_runs_backwards_or_far_ahead(office, monkeypatch):
    monkeypatch.setattr("fjvdesk.office.ledger.doubts.clock", lambda: date(2027, 1, 1))
    house = office.run(add_house)
    assert doubted(office, invoice_fees, house) == []

    office.work_date = date(2027, 1, 10)
    assert "dokument 1 er dateret 15.01.2027" in doubted(office, invoice_fees, house)[0][1]
    assert doubted(office, invoice_fees, house) == []
    assert "dokument 1 er dateret 15.01.2027" in doubted(office, documents.credit, 1, "Fejl")[0][1]

    office.work_date = date(2029, 1, 10)
    assert "computerens dato er 01.01.2027" in doubted(office, invoice_fees, house)[0][1]
    assert doubted(office, invoice_fees, house) == []


def test_last_years_use_in_the_wrong_unit_gives_no_rate_unasked(office):
    house = office.run(add_house)
    office.run(Books.add, EarlierUse(installation_id=house.installation, year=2026, kwh=Decimal(17_500_000)))

    ((mend, text),) = doubted(office, issue_rate, 2027, 1)

    assert mend == Mend.RATES
    assert "17.500,000 MWh om året" in text


def test_a_rate_is_held_against_the_size_and_the_kind_of_property():
    house = Premises(parts=[{"m2": 130}])
    works = Premises(type="industry", parts=[{"m2": 130}], capacity_kw=200)

    assert absurd_rate(Decimal(9000), Decimal(45_000), house) == ""
    assert "130 m²" in absurd_rate(Decimal(400_000), Decimal(18_000), house)
    assert absurd_rate(Decimal(90_000), Decimal(500_000), works) == ""


def test_use_far_beyond_the_size_is_marked_in_the_list_and_doubted(office):
    office.run(reread, office.run(read_house), "281")

    (row,) = office.read(review_year, 2026).rows

    assert row.state == "suspicious"
    assert "181,000 MWh er langt mere, end 130 m² kan bruge" in row.reason
    assert [mend for mend, _ in doubted(office, issue_statements, 2026)] == [Mend.READINGS]


def test_impossible_cooling_is_doubted(make_office, tmp_path):
    office = cooling_utility(make_office, tmp_path)
    office.run(kwh_house, volume="1061.92")

    ((mend, text),) = doubted(office, issue_statements, 2026)

    assert mend == Mend.READINGS
    assert "250,00 °C kan ikke passe" in text  # 18.000 × 0,86 / 61,92


def test_a_constant_that_does_not_fit_its_unit_is_one_doubt_about_the_sheet(make_office, tmp_path):
    office = cooling_utility(make_office, tmp_path, formula="  cooling_formula: {unit: kWh, constant: 860}\n")
    office.run(kwh_house)
    office.run(kwh_house, "Østergade 2")

    ((mend, text),) = doubted(office, issue_statements, 2026)

    assert mend == Mend.SHEET
    assert "ganges med 0,86" in text


def test_a_sheet_that_wants_temperatures_which_the_meters_lack_is_named_as_the_cause(make_office, tmp_path):
    office = cooling_utility(make_office, tmp_path, formula="")
    office.run(kwh_house)

    (row,) = office.read(review_year, 2026).rows

    assert row.state == "blocked"
    assert row.reason.startswith("Takstbladet regner afkølingen som fremløb minus retur")


def test_a_command_warns_and_goes_on(office, cli):
    office.run(read_house)
    office.run(Books.save, Utility(name="Værket"))
    office.close()

    status, _, said = cli("settle", office.path, "--year", 2026, "--issue", "--today", "2027-01-15")
    assert (status, said.count("CVR-nummer")) == (0, 1)
    assert "Udstedt nu: 1." in said

    status, _, said = cli("bill", office.path, "--year", 2027, "--rate", 1, "--issue", "--today", "2027-01-02")
    assert status == 0
    assert "Arbejdsdatoen er 02.01.2027, men dokument 1 er dateret 15.01.2027" in said
