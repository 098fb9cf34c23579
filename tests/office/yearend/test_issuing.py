from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.billing.pricing.lines import fee_line
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.letters.heat.declaration import Declaration
from fjvdesk.office.ledger import accounts, invoices
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.register import create
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend import chunks, review, summary, todo
from fjvdesk.office.yearend.declarations import save_declaration
from fjvdesk.office.yearend.issuing import issue_statements, preview_statements
from fjvdesk.store.tables.metering import EarlierUse, StoredReading
from fjvdesk.store.tables.register import Customer, Mandate, OwnerLiability
from tests.support.town import FIRST_YEAR, add_house, add_reading, add_standard_year
from tests.support.yearend import bill_rates, billed_earlier, issued_letter, pages_of, read_house, reread


def with_mandate(books, house):
    books.add(Mandate(customer_id=house.customer, number="1", key="1", first_day=date(2020, 1, 1)))


def test_the_blocked_are_issued_later_and_nothing_twice(office):
    read, unread = office.run(read_house), office.run(add_house, "Åse Bækgård", "Havnegade 2")

    first = office.run(issue_statements, 2026)
    office.run(add_standard_year, unread.meter, 2026)
    second, third = office.run(issue_statements, 2026), office.run(issue_statements, 2026)

    assert (first.numbers, second.numbers, third.numbers) == ([1], [2], [])
    assert [(row.installation_id, row.field) for row in first.blocked] == [(unread.installation, "readings")]
    assert office.read(accounts.balances) == dict.fromkeys((read.customer, unread.customer), Decimal("16651.88"))


def test_next_years_use_is_given_in_the_unit_that_is_billed(office):
    office.run(read_house)

    assert "Vi venter et forbrug på 18,100 MWh om året" in " ".join(pages_of(issued_letter(office)))


def test_statements_are_numbered_in_address_order_across_chunks(office, monkeypatch):
    monkeypatch.setattr(chunks, "SIZE", 2)
    for street in ("Åvej 1", "Havnegade 10", "Havnegade 2", "Østergade 1", "Algade 7"):
        office.run(read_house, address=street)

    streets = [row.site.street for row in office.run(issue_statements, 2026).rows]

    assert streets == ["Algade 7", "Havnegade 2", "Havnegade 10", "Østergade 1", "Åvej 1"]


def test_what_is_issued_is_what_was_previewed(office):
    office.run(read_house)
    bill_rates(office, 2026)
    (draft,) = office.read(lambda books: list(preview_statements(books, 2026)))

    assert replace(issued_letter(office), number=None) == draft


def test_a_year_that_has_not_ended_is_not_issued(office):
    office.run(read_house)
    office.work_date = date(2026, 12, 30)

    issued = office.run(issue_statements, 2026)

    assert issued.numbers == []
    assert "slutter først 31.12.2026" in issued.blocked[0].reason


def test_cancelling_issues_nothing(office, monkeypatch):
    monkeypatch.setattr(chunks, "SIZE", 1)
    office.run(read_house), office.run(read_house, address="Havnegade 14")

    def impatient(_label, done, _total):
        if done:
            raise Cancelled

    with pytest.raises(Cancelled):
        office.watched(impatient).run(issue_statements, 2026)
    assert office.read(last_number) == 0


def test_assumed_values_stop_the_issue(make_office):
    office = make_office(accept_assumed=False)
    office.run(read_house)

    with pytest.raises(Refused, match="antagne værdier"):
        office.run(issue_statements, 2026)


def test_rates_and_statement_together_book_the_year_and_its_vat_once(office):
    house = office.run(read_house)
    rates = bill_rates(office, 2026)

    letter = issued_letter(office)

    assert office.read(accounts.balances) == {house.customer: Decimal("16651.88")}
    assert letter.vat + sum(rate.vat for rate in rates) == Decimal("3330.38")
    assert all(f"Nr. {rate.number}" in pages_of(letter)[1] for rate in rates)
    assert "Ikke betalt" in pages_of(letter)[0]


def test_a_waiting_fee_is_billed_once(office):
    house = office.run(read_house)
    office.run(add_reading, house.meter, date(2027, 12, 31), "136.2", "2940", "199920", "97020")
    fee = office.read(lambda books: fee_line(books.tariff.sheets[0], "reopening"))
    office.run(invoices.charge_later, house.customer, house.installation, fee, date(2026, 5, 1))
    office.work_date = date(2028, 1, 15)

    totals = [issued_letter(office, year).figures["total"] for year in (2026, 2027)]

    assert totals == ["17026.88", "16651.88"]


def test_the_next_statement_starts_where_the_issued_one_ended(office):
    house = office.run(read_house)
    office.run(issue_statements, 2026)
    office.run(reread, house, "119")
    office.run(add_reading, house.meter, date(2027, 12, 31), "136.2", "2940", "199920", "97020")
    office.work_date = date(2028, 1, 15)

    assert issued_letter(office, 2027).figures["energy_kwh"] == "18100"


def test_an_owner_made_liable_afterwards_is_not_billed_for_days_that_the_tenant_was(office):
    house = office.run(read_house)
    office.run(issue_statements, 2026)
    owner = office.run(create.create_customer, create.CustomerDetails("Ejer"))
    office.run(create.set_owner, house.property, owner.id, date(2019, 1, 1))
    liability = OwnerLiability(installation_id=house.installation, share="fixed", first_day=date(2026, 10, 1))
    office.run(lambda books: books.add(liability))

    issued = office.run(issue_statements, 2026)

    assert (issued.numbers, [row.field for row in issued.blocked]) == ([], ["correction"])


@pytest.mark.parametrize(
    ("tariff", "due", "rate"),
    [("hals", date(2027, 2, 5), 1), ("aulum", date(2026, 2, 3), 2), ("kalundborg", date(2025, 3, 1), 1)],
)
def test_the_balance_is_collected_with_the_rate_that_the_sheet_names(make_office, tariff, due, rate):
    year = FIRST_YEAR[tariff]
    office = make_office(tariff, date(year + 1, 1, 15), years=2)
    office.run(with_mandate, office.run(read_house, year=year))
    office.work_date = date(year + 1, 1, 1)

    letter = issued_letter(office, year)

    assert letter.due == due
    assert f"sammen med rate {rate}" in pages_of(letter)[0]
    assert "+71<" not in pages_of(letter)[0]
    assert len(pages_of(letter)) == (3 if tariff == "hals" else 2)


def test_a_statement_issued_after_the_rate_gets_a_due_date_and_a_slip_of_its_own(office):
    office.run(with_mandate, office.run(read_house))
    office.work_date = date(2027, 3, 10)

    letter = issued_letter(office)

    assert letter.due == date(2027, 4, 1)
    assert "+71<000000000000018+81234567<" in pages_of(letter)[0]


@pytest.mark.parametrize(
    ("mandate", "fate"), [(True, "udbetales via Betalingsservice"), (False, "Beløbet modregnes i rate 1 og 2.")]
)
def test_a_credit_larger_than_the_first_rate_is_paid_out_only_by_mandate(office, mandate, fate):
    house = office.run(read_house)
    office.run(billed_earlier, house, 18000)
    office.run(Books.save, Bookkeeping(pay_out_by_mandate=True))
    if mandate:
        office.run(with_mandate, house)

    first = pages_of(issued_letter(office))[0]

    assert "Du har til gode" in first
    assert "5.848,12 kr." in first  # 22.500 less 16.651,88
    assert fate in first


@pytest.mark.parametrize("mandate", [True, False])
def test_the_table_of_rates_adds_the_balance_only_where_it_is_drawn_with_the_rate(office, mandate):
    house = office.run(read_house)
    office.run(billed_earlier, house, 12800)
    if mandate:
        office.run(with_mandate, house)

    letter = " ".join(pages_of(issued_letter(office)))

    assert "Aconto inkl. moms 4.163,00" in letter
    assert ("+71<" in letter) != mandate
    assert ("4.814,88" in letter) == mandate  # with the balance: 16.651,88 less 16.000
    assert ("Fra opgørelsen" in letter) == mandate


@pytest.mark.parametrize("mandate", [True, False])
def test_a_fee_that_the_rates_bills_will_add_is_named_with_the_rates(make_office, mandate):
    office = make_office("aulum", date(2026, 1, 15), years=2)
    house = office.run(read_house, year=2025)
    if mandate:
        office.run(with_mandate, house)

    pages = pages_of(issued_letter(office, 2025))

    assert ("Oven i raterne kommer et gebyr på 50,00 kr. på hver regning" in " ".join(pages)) != mandate
    assert len(pages) == 2


def test_a_late_statement_promises_no_set_off_in_a_rate_that_has_passed(office):
    house = office.run(read_house)
    office.run(billed_earlier, house, 14000)
    office.work_date = date(2027, 6, 15)

    first = pages_of(issued_letter(office))[0]

    assert "Beløbet modregnes i dine kommende regninger." in first
    assert "848,12 kr." in first  # 17.500 less 16.651,88
    assert "Fra opgørelsen" not in first


@pytest.mark.parametrize(("day", "promised"), [(15, True), (29, False)])
def test_the_rates_are_said_to_be_drawn_only_while_the_first_can_be(office, day, promised):
    office.run(with_mandate, office.run(read_house))
    office.work_date = date(2027, 1, day)

    letter = " ".join(pages_of(issued_letter(office)))

    assert ("Raterne trækkes via Betalingsservice." in letter) == promised


def test_a_credit_smaller_than_the_unpaid_bills_is_headed_by_what_is_still_owed(office):
    house = office.run(read_house)
    office.run(billed_earlier, house, 14000)
    office.run(accounts.post, house.customer, "opening", Decimal(3000), "Primo", "1", day=date(2026, 10, 5))

    first = pages_of(issued_letter(office))[0]

    assert "Du skylder stadig" in first
    assert "til gode) -848,12 Ikke betalt: Primo, forfald 05.10.2026 3.000,00 Du skylder i alt 2.151,88" in first


def test_a_payout_by_betalingsservice_is_not_promised_without_the_agreement(office):
    house = office.run(read_house)
    office.run(billed_earlier, house, 18000)
    office.run(with_mandate, house)

    assert "udbetales til dig. Kontakt os med dit kontonummer." in pages_of(issued_letter(office))[0]


def test_a_credit_is_not_promised_to_somebody_whose_debt_was_written_off(office):
    house = office.run(read_house)
    office.run(billed_earlier, house, 14000)
    office.run(accounts.post, house.customer, "opening", Decimal(3000), "Primo", "1")
    office.run(accounts.post, house.customer, "write_off", Decimal(-3000), "Tab", "2")

    assert "Beløbet modregnes i gæld, der tidligere er afskrevet" in pages_of(issued_letter(office))[0]


def test_the_rates_that_the_statement_announces_are_those_that_are_billed(office):
    house = office.run(read_house)
    first = pages_of(issued_letter(office))[0]
    office.run(reread, house, "150")

    billed = bill_rates(office, 2027)

    assert sum(rate.amount for rate in billed) == Decimal("16651.88")
    assert "et budget på 16.651,88 kr." in first


def test_without_next_years_sheet_the_rates_follow(make_office):
    office = make_office("aulum", date(2026, 1, 15))
    office.run(read_house, year=2025)

    assert [each.field for each in office.read(review.review_year, 2025).warnings] == [
        *("provisional", "declaration", "next_sheet")
    ]
    assert "Acontoraterne for 2026 følger" in pages_of(issued_letter(office, 2025))[0]


def test_the_letter_has_what_the_law_asks_for(office):
    house = office.run(read_house)
    for number, energy in ((14, "110"), (16, "113.9")):
        office.run(reread, office.run(read_house, address=f"Havnegade {number}"), energy)
    office.run(add_reading, house.meter, date(2024, 12, 31), "80", "1500", "102000", "49500")
    office.run(lambda books: setattr(books.get(Customer, house.customer), "pin", "4711"))
    entered = {"fuels": [{"name": "Halm", "percent": 100}], "co2_g_per_kwh": 20, "ranking": "green", "taxes": "NOx."}
    office.run(save_declaration, 2026, Declaration.model_validate(entered))

    letter = issued_letter(office)

    first, second, third = pages_of(letter)
    assert "Pinkode 4711" in first
    for wanted in ("Halm 100 %", "362 kg for dit forbrug", "rød, gul, grøn: grøn", "NOx.", "sparenergi", "energianke"):
        assert wanted in second
    assert "18.100 kWh mod 20.000 kWh" in second
    assert "Gennemsnittet for 130 m² er 14,000 MWh" in second  # (18,1 + 10 + 13,9) / 3
    assert "Styringstabel 2027" in third
    assert "Kjærgaard" not in repr((letter.blocks, letter.figures, letter.lines))


def test_the_checks_flag_what_looks_wrong_and_put_it_first(office):
    houses = [office.run(read_house, address=f"Havnegade {number}") for number in range(1, 6)]
    _, doubled, idle, _, swapped = houses
    for house in houses[:3]:
        office.run(billed_earlier, house, 6000 if house is idle else 13000)
    office.run(billed_earlier, swapped, 13000)
    office.run(lambda books: books.add(EarlierUse(installation_id=doubled.installation, year=2025, kwh=Decimal(9050))))
    office.run(reread, idle, "100")
    office.run(_swap_sensors, swapped)

    rows = office.read(review.review_year, 2026).rows

    assert [row.state for row in rows] == ["suspicious"] * 4 + ["ready"]
    assert " MWh." in rows[0].reason and "kWh" not in rows[0].reason
    for row, cause in zip(rows, ("100 % højere", "Intet forbrug", "Stor efterbetaling", "byttet om"), strict=False):
        assert cause in row.reason


def _swap_sensors(books, house):
    for day in (date(2025, 12, 31), date(2026, 12, 31)):
        row = books.get(StoredReading, (house.meter, day))
        row.e8, row.e9 = row.e9, row.e8


def test_the_summary_agrees_with_the_documents(office):
    first, second = office.run(read_house), office.run(read_house, address="Havnegade 14", m2=100)
    office.run(billed_earlier, first, 12800), office.run(billed_earlier, second, 14000)
    office.run(issue_statements, 2026)

    items = {each.text: each for each in office.read(summary.summary, 2026).items}

    assert items["Solgt varme"].quantity == Decimal("36.2")
    assert items["Areal, hver installation talt én gang"].quantity == 230
    expected = {
        "Abonnementsbidrag": "1500",
        "Fast bidrag": "5750",
        "Varmeforbrug à 515,00 kr.": "18643",
        "I alt uden moms": "25893",
        "Moms": "6473.26",
        "Moms af aconto": "6700",
        "Aconto i alt": "33500",
        "Efterbetalinger": "651.88",
        "Tilgodehavender": "-1785.62",
        "Heraf bogført moms": "-226.74",
    }
    assert {text: items[text].amount for text in expected} == {text: Decimal(each) for text, each in expected.items()}
    assert items["Saldo i alt"].amount == sum(office.read(accounts.balances).values())
    assert "32.366,26" in pages_of(office.read(summary.report, 2026))[0]


def test_huskeliste_counts_what_is_not_settled(office):
    office.run(read_house), office.run(add_house, address="Havnegade 2")

    def first_entry():
        return office.read(lambda books: next(todo.todos(books)))

    assert first_entry().text == "2 installationer mangler opgørelse for 2026"
    office.run(issue_statements, 2026)
    assert (first_entry().text, first_entry().due) == ("1 installation mangler opgørelse for 2026", date(2027, 2, 28))
