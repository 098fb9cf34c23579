"""What is carried over from an earlier system: a conto billed, opening balances and earlier years' use."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property

from sqlmodel import col, select

from fjvdesk.billing.aconto.billed_use import heat_unit, reworded
from fjvdesk.billing.kinds import EntryKind
from fjvdesk.core import danish
from fjvdesk.core.money import rounded, total, vat_within
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.units import convert
from fjvdesk.exchange.mapping import unit_named
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record, Source
from fjvdesk.exchange.titles import field_key
from fjvdesk.office.importing.register.fields import RATE, earlier_years
from fjvdesk.office.importing.register.rows import Details, RegisterRow, billed_keys
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.office.ledger import accounts
from fjvdesk.office.ledger.statements import issued_statements
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.metering import EarlierUse
from fjvdesk.store.tables.settlement import Instalment

_USE_UNIT = "use-unit"
_MOST_KWH_PER_M2 = 2000  # a year: ten times a poorly insulated house


def usual_year(books: Books) -> int:
    """The heating year in which the work date's sheet begins."""
    return books.tariff.year_of(books.tariff.nearest(books.today).period.first)


def import_source(import_id: int) -> accounts.EntrySource:
    return accounts.EntrySource(accounts.SourceKind.IMPORT, import_id)


def standing_openings(books: Books) -> list[Entry]:
    """The opening balances that have not been reversed."""
    reversed_ones = select(Entry.reverses).where(col(Entry.reverses).is_not(None))
    return list(
        books.session.exec(select(Entry).where(Entry.kind == EntryKind.OPENING, col(Entry.id).not_in(reversed_ones)))
    )


class Carried:
    """Checks and keeps the amounts and earlier use on a register's rows."""

    def __init__(self, state: RegisterState, pending: PendingChanges, source: Source, measured: Period | None) -> None:
        """`measured` is the days that the list's own readings cover."""
        self.state = state
        self.pending = pending
        self.books = state.books
        self.source = source
        self._years = [year for year in earlier_years(self.books) if source.has(f"use:{year}")]
        self._statements: dict[int, dict[tuple[int | None, int | None], int]] = {}
        self._opened: dict[int, tuple[int, Decimal]] = {}  # by customer: the row and its amount
        keys = billed_keys(source)
        filled = [key for key in keys if _has_text(source, key)]
        chosen = source.answers.given.get("year")
        if any(not _named_year(source, key) for key in filled):
            chosen = self._offer_year(measured)
        self._billed_years = {key: _billed_year(self.books, source, key, chosen) for key in keys}
        self._filled = {self._billed_years[key] for key in filled}

    def _offer_year(self, measured: Period | None) -> str | None:
        """Offers the choice of the a conto's heating year. It suggests the year that the list's readings cover, or else
        the usual.
        """
        tariff = self.books.tariff
        usual = usual_year(self.books)
        likely = usual
        if measured and tariff.year(tariff.year_of(measured.first)) == measured:
            likely = tariff.year_of(measured.first)
        answers = self.source.answers
        shown = int(answers.given.get("year") or (likely if answers.suggesting else usual))
        years = [usual, *sorted({likely, shown, *earlier_years(self.books)[-3:]} - {usual})]
        text = f"»Aconto opkrævet« regnes til varmeåret {self._name(shown)}."
        names = {str(year): self._name(year) for year in years}
        answer = answers.offer(Question("year", "Varmeår", text, names, suggestion=str(likely)))
        if answer is None and likely != usual:
            self.pending.job.report.warn(f"{text} Listens aflæsninger er fra {self._name(likely)}.")
        return answer

    def _name(self, year: int) -> str:
        return year_name(self.books.tariff.year(year))

    def _billed(self, row: RegisterRow) -> dict[int, Decimal]:
        """The row's a conto by heating year. Single rates are added up, unless a column has that year's sum."""
        amounts: dict[int, Decimal] = {}
        for key, amount in row.billed.items():
            if field_key(key) == RATE.key:
                amounts[self._billed_years[key]] = amounts.get(self._billed_years[key], Decimal(0)) + amount
        sums = {self._billed_years[key]: amount for key, amount in row.billed.items() if field_key(key) != RATE.key}
        return amounts | sums

    def lacks_billed(self, row: RegisterRow, days: Period) -> bool:
        """Whether other rows have a conto for a year that this one is a customer in."""
        billed = self._billed(row)
        return any(year not in billed and days.overlap(self.books.tariff.year(year)) for year in self._filled)

    def check(self, row: RegisterRow, installation: Fact | None, customer: Fact | None, since: date | None) -> None:
        """Refuses a conto and an opening balance that contradict the row's dates, or what is on file."""
        if (any(row.billed.values()) or row.opening) and not (row.customer or row.owner or customer):
            raise Refused("Aconto og primosaldo skal høre til en kunde eller en ejer. Udfyld kunden.")
        for year, amount in self._billed(row).items():
            self._check_billed(row, year, amount, since)
            if installation and customer and amount != _sum(self._billed_on_file(installation, customer, year)):
                if number := self._settled(year).get((installation.id, customer.id)):
                    raise Refused(f"Aconto opkrævet kan ikke ændres, for året er gjort op i opgørelse {number}.")
                if len(self._billed_on_file(installation, customer, year)) > 1:
                    raise Refused("Aconto opkrævet står allerede som flere beløb og kan ikke ændres ved indlæsning.")
        if customer and row.opening and customer.id in self._opened:
            other = self._opened[customer.id][0]
            raise Refused(f"Kunden har også en primosaldo i række {other}. Skriv hele saldoen i én af rækkerne.")
        if customer and row.opening and (booked := self._openings.get(customer.id)) not in (None, row.opening):
            raise Refused(
                f"Kunden har allerede en primosaldo på {danish.kroner(booked or Decimal(0))} "
                "Fortryd den indlæsning, eller tøm feltet."
            )

    def _check_billed(self, row: RegisterRow, year: int, amount: Decimal, since: date | None) -> None:
        period = self.books.tariff.year(year)
        start = f"Aconto opkrævet regnes til {year_name(period)}, men kunden"
        if amount and since and since > period.last:
            raise Refused(f"{start} flytter først ind {danish.day(since)}. Vælg det rigtige varmeår.")
        if amount and row.moved_out and row.moved_out < period.first:
            raise Refused(f"{start} er flyttet {danish.day(row.moved_out)}. Vælg det rigtige varmeår.")

    def earlier_use(self, record: Record, meter_unit: str, m2: Decimal) -> dict[int, Details]:
        """By year, the row's kWh and volume."""
        by_year: dict[int, Details] = {}
        for year in self._years:
            kwh = self.kwh_in(record, f"use:{year}", meter_unit, m2)
            if kwh is None:
                continue
            by_year[year] = {"kwh": kwh}
            volume = record.number(f"volume:{year}")
            if volume is None:
                continue
            if volume < 0:
                raise record.refusal(f"use:{year}", "Forbruget kan ikke passe. Ret tallet.")
            by_year[year]["volume"] = volume
        return by_year

    def kwh_in(self, record: Record, key: str, meter_unit: str, m2: Decimal) -> Decimal | None:
        """The year's use in a cell, if it is filled.

        A figure without a unit is taken to be in the meter's. If that makes it impossible for the area, the unit is
        asked.
        """
        stated = _unit_in(self.source.title(key))
        answer = self.source.answers.given.get(_USE_UNIT, "").removeprefix("meter")
        unit = stated or answer or meter_unit
        measured = record.measure(key, {"kWh": 0, "MWh": 3}.get(unit))
        if measured is None:
            return None
        use, cell_unit = measured
        unit = cell_unit or unit
        if unit not in ("Wh", "kWh", "MWh", "GJ"):
            raise record.refusal(key, "Skriv enheden i overskriften: kWh, MWh eller GJ.")
        kwh = rounded(convert(use, unit, "kWh"), 6)
        if not stated and not cell_unit and (answer or _is_unlikely(kwh, m2, unit)):
            self._ask_for_unit(record, key, use, meter_unit, m2)
        elif kwh > _most_kwh(m2):
            text = f"»{self.source.title(key)}« er {self._as_sold(kwh)} på {danish.number(m2)} m². Passer enheden?"
            self.source.warn(text, record.row)
        if not 0 <= kwh < 10**10:
            raise record.refusal(key, "Forbruget kan ikke passe. Ret tallet.")
        return kwh

    def _as_sold(self, kwh: Decimal) -> str:
        books = self.state.books
        return reworded(f"{danish.number(kwh, 0)} kWh", heat_unit(books.tariff, books.today))

    def _ask_for_unit(self, record: Record, key: str, use: Decimal, meter_unit: str, m2: Decimal) -> None:
        text = (
            f"»{self.source.title(key)}« er {danish.number(use)} i række {record.row}, "
            f"hvor måleren tæller {meter_unit} "
            f"og arealet er {danish.number(m2)} m². Hvilken enhed står forbruget i?"
        )
        choices = {"kWh": "kWh", "MWh": "MWh", "GJ": "GJ", "meter": "Hver målers egen enhed"}
        self.source.answers.ask(Question(_USE_UNIT, "Forbrugets enhed", text, choices))

    def keep_use(self, installation: Fact, years: dict[int, Details]) -> Iterator[str]:
        """Keeps the earlier years' use, and gives a phrase for each year that is new or different."""
        for year, values in years.items():
            if (on_file := self.state.earlier_use.get((installation.id, year))) is None:
                self.pending.add(EarlierUse, installation_id=installation.id, year=year, **values)
            if on_file is None or self.pending.change(EarlierUse, on_file, values):
                yield f"forbrug {year} {self._as_sold(values['kwh'])}"

    def keep(self, row: RegisterRow, installation: Fact | None, customer: Fact, since: date | None) -> Iterator[str]:
        """Keeps the row's a conto and opening balance, and gives a phrase for each that is new or different."""
        for year, amount in self._billed(row).items():
            if installation is None:
                continue
            on_file = self._billed_on_file(installation, customer, year)
            if amount == _sum(on_file):
                continue
            period = self.books.tariff.year(year)
            amounts = {"net": amount - vat_within(amount), "vat": vat_within(amount)}
            # The rates due by this day count as billed, so a larger amount also covers the rates since last time.
            due = max(self.books.today, period.first, since or date.min)
            due = min(due, period.last, row.moved_out or date.max)
            if on_file:
                covers = {"due": max(due, on_file[0].due)} if amount > _sum(on_file) else {}
                self.pending.change(Instalment, on_file[0], amounts | covers)
            else:
                keys = {"installation_id": installation.id, "customer_id": customer.id, "year": year}
                self.pending.add(Instalment, **keys, due=due, **amounts)
            yield f"aconto {year_name(period)} {danish.kroner(amount)}"
        if row.opening:
            self._opened[customer.id] = row.record.row, row.opening
            if customer.id not in self._openings:
                yield f"primosaldo {danish.kroner(row.opening)}"

    def post_openings(self) -> None:
        job = self.pending.job
        if not job.storing:
            return
        for customer_id, (_, amount) in self._opened.items():
            if customer_id not in self._openings:
                text = "Saldo overført fra det tidligere system"
                voucher = f"Indlæsning {job.record.id}"
                source = import_source(job.record.id)
                accounts.post(self.books, customer_id, EntryKind.OPENING, amount, text, voucher, source=source)

    def _billed_on_file(self, installation: Fact, customer: Fact, year: int) -> list[Fact]:
        return self.state.billed_earlier.get((installation.id, customer.id, year), [])

    def _settled(self, year: int) -> dict[tuple[int | None, int | None], int]:
        """By installation and customer, the number of the year's statement."""
        if year not in self._statements:
            statements = issued_statements(self.books, year)
            self._statements[year] = {(row.installation_id, row.customer_id): row.number for row in statements}
        return self._statements[year]

    @cached_property
    def _openings(self) -> dict[int, Decimal]:
        return {entry.customer_id: entry.amount for entry in standing_openings(self.books)}


def _has_text(source: Source, key: str) -> bool:
    return any(cell.strip() for cell in source.column(key))


def _named_year(source: Source, key: str) -> str:
    """The year that a column of a conto names in its title, if any."""
    if key == "billed":
        return next(iter(re.findall(r"\b20[0-9]{2}\b", source.title(key))), "")
    return key.partition(":")[2]


def _billed_year(books: Books, source: Source, key: str, given: str | None) -> int:
    """The heating year of a column of a conto: the one in its title, or the one given. With only one such column they
    must agree.
    """
    title = source.title(key)
    named = _named_year(source, key)
    if given and named and given != named and len(billed_keys(source)) == 1:
        message = f"Kolonnen »{title}« gælder {named}, men varmeåret er sat til {given}. Ret det ene."
        raise Refused(Problem(message, source.table.name))
    year = int(named or given or usual_year(books))
    if key == "billed" and source.has(f"billed:{year}"):
        message = f"»{title}« og »{source.title(f'billed:{year}')}« gælder samme varmeår. Vælg, hvad de indeholder."
        raise Refused(Problem(message, source.table.name, field="columns"))
    return year


def _unit_in(title: str) -> str:
    for word in re.findall(r"\w+", title):
        if unit := unit_named(word):
            return unit
    return ""


def _most_kwh(m2: Decimal) -> Decimal:
    return _MOST_KWH_PER_M2 * max(m2, Decimal(100))


def _is_unlikely(kwh: Decimal, m2: Decimal, unit: str) -> bool:
    """Whether a year's use is absurd for the area, as a figure in kWh is when read as MWh, and the reverse."""
    is_tiny = unit == "kWh" and 0 < kwh < m2 / 3 and kwh % 1 != 0
    return is_tiny or (unit != "kWh" and kwh > _most_kwh(m2))


def _sum(instalments: list[Fact]) -> Decimal:
    return total(instalment.net + instalment.vat for instalment in instalments)
