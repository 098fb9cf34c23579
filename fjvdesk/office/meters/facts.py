"""Recording a meter's make, type, year and lot, and the results of tests."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from sqlmodel import col, select, update

from fjvdesk.billing.metering.control import RESULTS, CheckResult
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.meter_facts import MeterFacts, StoredMeterError, StoredMeterTest
from fjvdesk.store.tables.metering import StoredMeter

FACT_TITLES = {"make": "Fabrikat", "model": "Type", "year": "Årgang", "lot": "Parti"}
_OLDEST_YEAR = 1950


def refuse_unlikely_year(books: Books, year: int | None) -> None:
    if year is not None and not _OLDEST_YEAR <= year <= books.today.year:
        raise Refused(f"Årgangen skal være et årstal fra {_OLDEST_YEAR} til {books.today.year}.", field="year")


def refuse_future_test(books: Books, day: date) -> None:
    if day > books.today:
        raise Refused(f"Kontrollen kan ikke ligge efter arbejdsdatoen, {danish.day(books.today)}.", field="day")


def describe_meters(books: Books, numbers: Collection[str], values: Mapping[str, Any]) -> None:
    """Gives these meters the values, which have keys from `FACT_TITLES`. Their other facts stay."""
    refuse_unlikely_year(books, values.get("year"))
    for number in numbers:
        facts = books.session.get(MeterFacts, number) or MeterFacts(number=number)
        before = facts.model_dump()
        changes = [
            f"{FACT_TITLES[key].lower()} {value or 'slettet'}" for key, value in values.items() if value != before[key]
        ]
        if changes:
            facts.sqlmodel_update(dict(values))
            books.session.add(facts)
            log_on_meter(books, number, danish.listing(changes))


def record_test(
    books: Books, number: str, day: date, result: CheckResult, note: str = "", *, of_lot: bool = False
) -> None:
    """Records a test of the meter, or of a sample that stands for all of its lot. It replaces one of the same day."""
    refuse_future_test(books, day)
    test = StoredMeterTest(number=number, day=day, result=result, note=note)
    if of_lot:
        facts = books.session.get(MeterFacts, number)
        if facts is None or not facts.lot:
            raise Refused(f"Måler {number} er ikke i noget parti. Skriv partiet under »Oplysninger«.", field="of_lot")
        test.number = ""
        test.lot = facts.lot
    for earlier in books.session.exec(select(StoredMeterTest).filter_by(number=test.number, lot=test.lot, day=day)):
        books.session.delete(earlier)
    books.add(test)
    _log_test(books, test, "")


def delete_test(books: Books, test_id: int) -> None:
    test = books.get(StoredMeterTest, test_id)
    books.session.delete(test)
    _log_test(books, test, " slettet")


def follow_renumbering(books: Books, old_number: str, new_number: str) -> None:
    """What is known of a meter follows it when its number is mended, unless another placing keeps the old one."""
    if books.session.exec(select(StoredMeter.id).where(StoredMeter.number == old_number)).first():
        return
    for table in (StoredMeterTest, StoredMeterError):
        books.session.exec(update(table).where(col(table.number) == old_number).values(number=new_number))
    if books.session.get(MeterFacts, new_number) is None:
        books.session.exec(update(MeterFacts).where(col(MeterFacts.number) == old_number).values(number=new_number))


def log_on_meter(books: Books, number: str, text: str) -> None:
    """Writes in the history of the installation where the meter was put up last."""
    placings = books.session.exec(select(StoredMeter).where(StoredMeter.number == number)).all()
    if not placings:
        raise Refused(f"Måler {number} findes ikke længere.")
    latest = max(placings, key=lambda meter: meter.period)
    books.log(f"Måler {number}: {text}", installation_id=latest.installation_id)


def _log_test(books: Books, test: StoredMeterTest, what_happened: str) -> None:
    text = f"kontrol {danish.day(test.day)} ({RESULTS[CheckResult(test.result)].lower()}){what_happened}"
    if test.lot:
        books.log(f"Målerparti {test.lot}: {text}")
    else:
        log_on_meter(books, test.number, text)
