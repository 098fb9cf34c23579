"""Makes the demo: a town with a year of history, and a year that is billed a conto, read and ready to settle."""

from datetime import datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from random import Random

from sqlmodel import select

from fjvdesk.billing.receivables.interest import half_year
from fjvdesk.core.models import validated
from fjvdesk.core.money import ONE
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.progress import Progress, silent
from fjvdesk.letters.heat.declaration import Declaration
from fjvdesk.office.arrears.settings import ArrearsSettings, set_lending_rate
from fjvdesk.office.budget.settings import set_degree_days
from fjvdesk.office.demo import heat
from fjvdesk.office.demo.daily import add_daily_readings
from fjvdesk.office.demo.offers import add_cases
from fjvdesk.office.demo.rates import bill_year
from fjvdesk.office.demo.register import fill_register
from fjvdesk.office.demo.town import Town, words
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.office import Office, create_file
from fjvdesk.office.sending import ways
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Demo, Utility
from fjvdesk.office.session.sheets import add_sheet, sheet_texts
from fjvdesk.office.supply import parties
from fjvdesk.office.yearend.declarations import save_declaration
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.dispatches import DispatchState, Way
from fjvdesk.store.tables.register import Tenancy
from fjvdesk.tariff.revise import next_year, scaled, transplanted
from fjvdesk.tariff.write import sheet_yaml

_RISE = Decimal(3)  # per cent, in the example sheet for the year after
_LAST_YEAR = Decimal("0.95")  # of the prices, in the example sheet for the year before


def create_demo(path: Path, tariff: str, size: int = 400, seed: int = 1, progress: Progress = silent) -> None:
    """Makes a data file with `size` installations on the tariff. The same seed gives the same town."""

    def fill(office: Office) -> None:
        office.watched(progress).run(_fill, size, seed)

    create_file(path, sheet_texts(tariff), validated(Utility, words()["utility"]), accept_assumed=True, fill=fill)


def _fill(books: Books, size: int, seed: int) -> None:
    chance = Random(seed)
    sheet = books.tariff.sheets[0]
    year = books.tariff.year_of(sheet.period.first)
    span = books.tariff.year(year)
    work_date = span.last + timedelta(days=15)
    books.today = work_date
    books.save(Demo(work_date=work_date))
    while books.tariff.sheets[-1].period.last < work_date:
        add_sheet(books, sheet_yaml(next_year(books.tariff.sheets[-1], _RISE, example=True)), accept_assumed=True)
    set_degree_days(books, heat.degree_days(Period(books.tariff.year(year - 1).first, span.last), chance))
    save_declaration(books, year, validated(Declaration, words()["declaration"]))
    arrears = books.settings(ArrearsSettings).changed(municipality=words()["municipality"])
    books.save(arrears)
    if half_year(work_date).first not in arrears.lending_rates:
        known_rate = next(iter(arrears.lending_rates.values()))
        set_lending_rate(books, work_date, known_rate.percent)
    town = Town(sheet, chance, size)
    fill_register(books, town, year)
    bill_year(books, year)
    books.today = work_date
    add_cases(books, town)
    _post_the_letters(books)
    _choose_digital_post(books)
    _give_an_ean_number(books)
    add_daily_readings(books, size, Random(seed))
    _add_last_years_sheet(books, year)


def _add_last_years_sheet(books: Books, year: int) -> None:
    """Gives the year before lower prices, so that a bill's rise can be explained by them too."""
    sheet = books.tariff.sheets[0]
    if sheet.period.first == books.tariff.year(year).first:
        before = books.tariff.year(year - 1)
        cheaper = scaled(transplanted(sheet, before), lambda price: ONE if price.group == "fees" else _LAST_YEAR)
        example = cheaper.changed(example=True, source=f"Eksempel på takster {year_name(before)}")
        add_sheet(books, sheet_yaml(example), accept_assumed=True)


def _give_an_ean_number(books: Books) -> None:
    """Lets one business get its bills as e-invoices: one that pays by hand, if there is any."""
    customers = parties.customers(books, None)
    collected = parties.with_mandate(books, books.today)
    paying = set(books.session.exec(select(Tenancy.customer_id)))
    businesses = [customer for customer in customers.values() if not customer.consumer and customer.id in paying]
    if businesses:
        customer = max(businesses, key=lambda business: (business.id not in collected, business.id))
        customer.ean = words()["ean"]
        customer.reference = "Bogholderiet"
        customer.electronic = False


def _choose_digital_post(books: Books) -> None:
    """Gives digital post to most of those with Betalingsservice. No tariff's fees change by that."""
    for customer in parties.customers(books, parties.with_mandate(books, books.today)).values():
        customer.electronic = customer.id % 5 != 0


def _post_the_letters(books: Books) -> None:
    """Records the invented past's letters as printed on their own dates, so that none of them waits."""
    for day, letters in grouped(ways.unsent(books), lambda letter: letter.day).items():
        dispatch_ids = [letter.id for letter in letters]
        dispatches.change(books, dispatch_ids, DispatchState.SENT, way=Way.PAPER, at=datetime.combine(day, time(10)))
