from datetime import date
from decimal import Decimal as D

from fjvdesk.core.periods import Period
from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.agenda.day import day_figures
from fjvdesk.office.budget.daily_use import daily_use
from fjvdesk.office.budget.overview import overview
from fjvdesk.office.budget.sold import sold_year
from fjvdesk.office.demo.build import create_demo
from fjvdesk.office.office import open_office
from fjvdesk.office.register import create
from fjvdesk.office.yearend import why
from fjvdesk.store.tables.metering import StoredEstimate, StoredRollover
from tests.support.town import add_house, add_reading, add_standard_year

START, END = date(2026, 12, 31), date(2027, 12, 31)


def read(books, meter_id, first, last):
    add_reading(books, meter_id, START, first)
    add_reading(books, meter_id, END, last)


def test_heat_sold_follows_units_and_rollovers_and_leaves_out_what_was_not_measured(make_office):
    def town(books):
        budgeted = add_house(books)
        add_standard_year(books, budgeted.meter, 2026)
        issue_rate(books, 2027, 1)
        add_reading(books, budgeted.meter, END, "128.1")  # 10 MWh
        read(books, create.mount_meter(books, budgeted.installation, "2", "GJ", None).id, 0, 36)  # 10 MWh
        rolled = add_house(books, address="Åvej 1", unit="kWh")
        read(books, rolled.meter, 99_000, 4000)  # 5 MWh
        books.add(StoredRollover(meter_id=rolled.meter, day=END, size=D(100_000)))
        read(books, add_house(books, address="Åvej 2").meter, 50, 40)
        failed = add_house(books, address="Åvej 3")
        read(books, failed.meter, 0, 1)
        books.add(StoredEstimate(installation_id=failed.installation, first_day=END, last_day=END, kwh=D(90)))

    office = make_office()
    office.run(town)
    office.work_date = date(2028, 1, 15)

    year = office.read(sold_year)

    assert (year.whole.heat, year.whole.unbudgeted, year.whole.budget) == (25, 5, D("18.1"))
    assert round(sum(month.heat for month in year.months), 3) == 25


def test_the_next_step_is_the_first_rate_that_nobody_is_billed(office):
    office.run(add_house)
    office.run(issue_rate, 2027, 1)

    steps = office.read(day_figures, []).steps

    assert [step.text.removesuffix(" skal opkræves") for step in steps[:4]] == [
        "Rate 2 2027",
        "Rate 3 2027",
        "Rate 4 2027",
        "Årsafregning for 2027",
    ]


def test_a_day_after_the_last_reading_is_unknown_and_not_zero(office):
    house = office.run(add_house)
    office.run(add_standard_year, house.meter, 2026)

    use = office.read(daily_use, house.installation, Period(START, date(2027, 1, 1)), "kWh", None)

    assert [day.energy is None for day in use.days] == [False, True]
    assert use.surge is None


def test_a_tariff_by_cooling_has_its_chart_in_cooling_by_its_own_formula(make_office, tmp_path):
    (sheet := tmp_path / "afkøling.yaml").write_text(
        "utility: Køl\nvalid: {from: 2026-01-01}\nusage: [{id: heat, text: Varme, per: MWh, price: 500}]\n"
        "motivation:\n- {text: Afkøling, measure: cooling, of: [heat], neutral: {rows: [{low: 30}]},\n"
        "   surcharge: {percent: 1}, cooling_formula: {unit: MWh, constant: 800}}\n",
        encoding="utf-8",
    )
    office = make_office(sheet)
    house = office.run(add_house)
    office.run(add_reading, house.meter, date(2025, 12, 31), 0, 0, 0, 0)
    office.run(add_reading, house.meter, date(2026, 1, 31), 3, 80, 5600, 3000)

    measured = office.read(overview, house.installation, (2026, house.customer)).temperatures

    assert measured.cooling and measured.values[0] == 30  # 3 × 800 / 80, where supply less return is 32,5


def test_the_demo_has_one_leak_and_last_years_prices(tmp_path):
    create_demo(tmp_path / "demo.fjv", "hals", size=30)
    days = Period(date(2026, 11, 1), date(2027, 1, 14))

    with open_office(tmp_path / "demo.fjv") as office:
        uses = [office.read(daily_use, installation, days, "kWh", None) for installation in (5, 6)]
        answer = office.read(why.explain, office.read(why.bills_of, 1)[0])

    assert [use.surge and use.surge.day for use in uses] == [None, date(2027, 1, 6)]
    assert all(day.is_read for day in uses[0].days)
    assert answer.basis is why.Basis.CALCULATED and answer.unknown == ()
