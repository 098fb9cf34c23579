"""Reading a list of meters: make, type, year, lot and the latest test. An empty cell changes nothing."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from sqlmodel import select

from fjvdesk.billing.metering.control import RESULTS, CheckResult
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import ImportField
from fjvdesk.exchange.source import Record, Source
from fjvdesk.office.importing.work.job import ImportKind, Job
from fjvdesk.office.meters.facts import FACT_TITLES, refuse_future_test, refuse_unlikely_year
from fjvdesk.office.meters.listing import SCOPES
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import grouped, plain_rows
from fjvdesk.store.raw import Raw
from fjvdesk.store.tables.meter_facts import MeterFacts, StoredMeterTest
from fjvdesk.store.tables.metering import StoredMeter

_FIELDS = (
    ImportField("meter", "Målernr", "Målernummer, Måler, Serienr, Serienummer, Fabrikationsnr", required=True),
    # A year is what tells this list from readings and registers, though a list that is named as meters may lack it.
    ImportField("year", "Årgang", "År, Produktionsår, Fabrikationsår, Verifikationsår, Målerårgang", required=True),
    ImportField("make", "Fabrikat", "Producent, Mærke, Fabrikant, Målerfabrikat"),
    ImportField("model", "Type", "Målertype, Model"),
    ImportField("lot", "Parti", "Partinr, Partinummer, Målerparti, Kontrolparti, Lot"),
    ImportField("tested", "Seneste kontrol", "Kontroldato, Kontrolleret, Sidste kontrol, Testdato", "day"),
    ImportField("result", "Resultat", "Kontrolresultat, Testresultat"),
    ImportField("scope", "Kontrollen gælder"),
    # The exported list has these too. They are worked out or belong to the register, so nothing is taken from them.
    ImportField("installation", "Installationsnr", group="Læses ikke"),
    ImportField("address", "Adresse", group="Læses ikke"),
    ImportField("next", "Næste kontrol", group="Læses ikke"),
    ImportField("duty", "Opgave", group="Læses ikke"),
)
_NO_FACTS: dict[str, Any] = {"make": "", "model": "", "year": None, "lot": ""}
_RESULTS = {str(result): text for result, text in RESULTS.items()}
_SCOPES = {"meter": SCOPES[False], "lot": SCOPES[True]}


class _TestKey(NamedTuple):
    """What was tested, and when. It has either a meter's number or a lot."""

    number: str
    lot: str
    day: date


class _Taking:
    """One pass over the list."""

    def __init__(self, job: Job) -> None:
        self.job = job
        session = job.books.session
        self.raw = Raw(session)
        self.numbers = grouped(set(session.exec(select(StoredMeter.number))), lambda number: number.lstrip("0"))
        self.facts: dict[str, dict[str, Any]] = {}
        for facts in plain_rows(session, select(MeterFacts)):
            self.facts[facts.number] = {key: facts._mapping[key] for key in FACT_TITLES}
        stored_tests = plain_rows(session, select(StoredMeterTest))
        self.results = {_TestKey(test.number, test.lot, test.day): test.result for test in stored_tests}
        self.rows: dict[str, int] = {}  # by the meter that each was about
        self.added_test_ids: list[int] = []

    def take(self, record: Record) -> None:
        number = self._number(record)
        before = self.facts.get(number, _NO_FACTS)
        entered = {key: record.text(key) for key in ("make", "model", "lot")} | {"year": self._year(record)}
        changes = {key: value for key, value in entered.items() if value and value != before[key]}
        test = self._new_test(record, number, record.text("lot") or before["lot"])
        self.rows[number] = record.row
        told = [f"{FACT_TITLES[key].lower()} {value}" for key, value in changes.items()]
        if test:
            self.results[test[0]] = test[1]
            told.append(f"kontrol {danish.day(test[0].day)}")
        report = self.job.report
        if not told:
            report.unchanged += 1
        elif number in self.facts:
            report.change(record.row, f"Måler {number}: {danish.listing(told)}")
        else:
            report.add(record.row, f"Måler {number}: {danish.listing(told)}")
        if changes and self.job.storing:
            self._store_facts(number, changes)
        if test and self.job.storing:
            self._store_test(*test)

    def _number(self, record: Record) -> str:
        """The meter's number as the register spells it, since a spreadsheet drops leading zeros."""
        written = record.identifier("meter")
        if not written:
            raise record.refusal("meter", "Feltet er tomt. Udfyld det, eller slet rækken.")
        alike = self.numbers.get(written.lstrip("0"), [])
        if written not in alike and len(alike) != 1:
            raise record.refusal("meter", f"Måler {written} findes ikke i registret. Ret nummeret, eller sæt den op.")
        number = written if written in alike else alike[0]
        if number in self.rows:
            raise record.refusal("meter", f"Måler {number} står også i række {self.rows[number]}. Slet den ene.")
        return number

    def _year(self, record: Record) -> int | None:
        text = record.identifier("year")
        if not text:
            return None
        if not (text.isascii() and text.isdecimal()):
            raise record.refusal("year", f"»{text[:40]}« er ikke et årstal. Skriv fx 2017.")
        refuse_unlikely_year(self.job.books, int(text))
        return int(text)

    def _new_test(self, record: Record, number: str, lot: str) -> tuple[_TestKey, CheckResult] | None:
        """The row's test, unless it has none or that test is known already."""
        day = record.day("tested")
        result = record.choice("result", _RESULTS)
        if day is None and result is None:
            return None
        if day is None or result is None:
            raise record.refusal("result" if day else "tested", "En kontrol skal have både en dato og et resultat.")
        refuse_future_test(self.job.books, day)
        key = _TestKey(number, "", day)
        if record.choice("scope", _SCOPES) == "lot":
            if not lot:
                raise record.refusal("lot", "Kontrollen gælder partiet, men måleren er ikke i noget parti.")
            key = _TestKey("", lot, day)
        if key not in self.results:
            return key, CheckResult(result)
        if self.results[key] != result:
            known = _RESULTS[self.results[key]]
            raise record.refusal("result", f"Kontrollen {danish.day(day)} står allerede som »{known}«.")
        return None

    def _store_facts(self, number: str, changes: dict[str, Any]) -> None:
        key = {"number": number}
        if number in self.facts:
            self.job.note_changed("meter_facts", key, {name: self.facts[number][name] for name in changes}, changes)
            self.raw.update("meter_facts", key, changes)
        else:
            self.job.note_changed("meter_facts", key, {}, _NO_FACTS | changes)
            self.raw.insert("meter_facts", key | _NO_FACTS | changes)

    def _store_test(self, key: _TestKey, result: CheckResult) -> None:
        _ = self.job.record  # takes the backup
        test = self.job.books.add(StoredMeterTest(number=key.number, lot=key.lot, day=key.day, result=result))
        self.added_test_ids.append(test.id)


def _take(job: Job, source: Source) -> None:
    taking = _Taking(job)
    for record in source.records():
        try:
            taking.take(record)
        except Refused as refused:
            job.report.reject(record.row, refused)
    if taking.added_test_ids:
        job.note_added("meter_test", {"id": taking.added_test_ids})


def _fields(books: Books) -> Sequence[ImportField]:
    return _FIELDS


def _needs(books: Books, source: Source) -> Sequence[str]:
    return ["meter"]


METERS = ImportKind("meters", "Målerliste", _fields, _take, _needs)
