"""What is carried over from an earlier system: a conto billed, opening balances and earlier years' use."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.money import rounded, total, vat_within
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.units import convert
from fjvdesk.exchange.mapping import unit_named
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record, Source
from fjvdesk.office import accounts
from fjvdesk.office.books import Books
from fjvdesk.office.importing.pending import Fact, Pending
from fjvdesk.office.importing.register_fields import earlier_years
from fjvdesk.office.importing.register_rows import Details, RegisterRow
from fjvdesk.office.importing.register_state import RegisterState
from fjvdesk.office.statements import issued_statements
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.metering import EarlierUse
from fjvdesk.store.tables.settlement import Instalment


def usual_year(books: Books) -> int:
    """The heating year in which the work date's sheet begins."""
    return books.tariff.year_of(books.tariff.nearest(books.today).period.first)


def import_source(import_id: int) -> accounts.Source:
    return accounts.Source(accounts.SourceKind.IMPORT, import_id)


def standing_openings(books: Books) -> list[Entry]:
    reversed_ones = select(Entry.reverses).where(col(Entry.reverses).is_not(None))
    return list(books.session.exec(select(Entry).where(Entry.kind == "opening", col(Entry.id).not_in(reversed_ones))))


class Carried:
    def __init__(self, state: RegisterState, pending: Pending, source: Source) -> None:
        self.state, self.pending, self.books = state, pending, state.books
        self.year = _billed_year(self.books, source)
        self.period = self.books.tariff.year(self.year)
        self._years = [each for each in earlier_years(self.books) if source.has(f"use:{each}")]
        self._opened: dict[int, tuple[int, Decimal]] = {}  # by customer: the row and its amount
        self.expected = source.has("billed") and any(map(str.strip, source.column("billed")))
        if self.expected:
            years = sorted({self.year, *earlier_years(self.books)[-3:]}, key=lambda year: (year != self.year, year))
            names = {str(year): year_name(self.books.tariff.year(year)) for year in years}
            text = f"»Aconto opkrævet« regnes til varmeåret {year_name(self.period)}."
            source.answers.offer(Question("year", "Varmeår", text, names))

    def check(self, row: RegisterRow, installation: Fact | None, customer: Fact | None, since: date | None) -> None:
        if (row.billed or row.opening) and not (row.customer or row.owner or customer):
            raise Refused("Aconto og primosaldo skal høre til en kunde eller en ejer. Udfyld kunden.")
        if row.billed and since and since > self.period.last:
            raise Refused(
                f"Aconto opkrævet regnes til {year_name(self.period)}, men kunden flytter først ind "
                f"{danish.day(since)}. Vælg det rigtige varmeår."
            )
        if installation and customer and row.billed not in (None, _sum(self._held(installation, customer))):
            if number := self._settled.get((installation.id, customer.id)):
                raise Refused(f"Aconto opkrævet kan ikke ændres, for året er gjort op i opgørelse {number}.")
            if len(self._held(installation, customer)) > 1:
                raise Refused("Aconto opkrævet står allerede som flere beløb og kan ikke ændres ved indlæsning.")
        if customer and row.opening and customer.id in self._opened:
            other = self._opened[customer.id][0]
            raise Refused(f"Kunden har også en primosaldo i række {other}. Skriv hele saldoen i én af rækkerne.")
        if customer and row.opening and (booked := self._openings.get(customer.id)) not in (None, row.opening):
            raise Refused(
                f"Kunden har allerede en primosaldo på {danish.kroner(booked or Decimal(0))} "
                "Fortryd den indlæsning, eller tøm feltet."
            )

    def earlier_use(self, record: Record, meter_unit: str) -> dict[int, Details]:
        """Without a unit of its own, it is in the meter's."""
        found: dict[int, Details] = {}
        for year in self._years:
            key = f"use:{year}"
            title = record.source.layout.titles[record.source.layout.columns[key]]
            unit = next(filter(None, map(unit_named, re.findall(r"\w+", title))), meter_unit)
            if (use := record.measure(key, {"kWh": 0, "MWh": 3}.get(unit))) is None:
                continue
            volume, unit = record.number(f"volume:{year}"), use[1] or unit
            if unit not in ("Wh", "kWh", "MWh", "GJ"):
                raise record.refusal(key, "Skriv enheden i overskriften: kWh, MWh eller GJ.")
            kwh = rounded(convert(use[0], unit, "kWh"), 6)
            if not 0 <= kwh < 10**10 or (volume or 0) < 0:
                raise record.refusal(key, "Forbruget kan ikke passe. Ret tallet.")
            found[year] = {"kwh": kwh} | ({} if volume is None else {"volume": volume})
        return found

    def keep_use(self, installation: Fact, years: dict[int, Details]) -> Iterator[str]:
        for year, values in years.items():
            if (held := self.state.earlier_use.get((installation.id, year))) is None:
                self.pending.add(EarlierUse, installation_id=installation.id, year=year, **values)
            if held is None or self.pending.change(EarlierUse, held, values):
                yield f"forbrug {year} {danish.number(values['kwh'], 0)} kWh"

    def keep(self, row: RegisterRow, installation: Fact | None, customer: Fact, since: date | None) -> Iterator[str]:
        """A phrase for each thing that is new or different."""
        if installation and row.billed is not None and row.billed != _sum(held := self._held(installation, customer)):
            amounts = {"net": row.billed - vat_within(row.billed), "vat": vat_within(row.billed)}
            if held:
                self.pending.change(Instalment, held[0], amounts)
            else:  # the rates due by this day count as billed
                due = min(max(self.books.today, self.period.first, since or date.min), self.period.last)
                keys = {"installation_id": installation.id, "customer_id": customer.id, "year": self.year}
                self.pending.add(Instalment, **keys, due=due, **amounts)
            yield f"aconto {year_name(self.period)} {danish.kroner(row.billed)}"
        if row.opening:
            self._opened[customer.id] = row.record.row, row.opening
            if customer.id not in self._openings:
                yield f"primosaldo {danish.kroner(row.opening)}"

    def post_openings(self) -> None:
        job = self.pending.job
        for customer_id, (_, amount) in self._opened.items() if job.storing else ():
            if customer_id not in self._openings:
                text = "Saldo overført fra det tidligere system"
                voucher = f"Indlæsning {job.record.id}"
                source = import_source(job.record.id)
                accounts.post(self.books, customer_id, "opening", amount, text, voucher, source=source)

    def _held(self, installation: Fact, customer: Fact) -> list[Fact]:
        return self.state.billed_earlier.get((installation.id, customer.id, self.year), [])

    @cached_property
    def _settled(self) -> dict[tuple[int | None, int | None], int]:
        return {(row.installation_id, row.customer_id): row.number for row in issued_statements(self.books, self.year)}

    @cached_property
    def _openings(self) -> dict[int, Decimal]:
        return {entry.customer_id: entry.amount for entry in standing_openings(self.books)}


def _billed_year(books: Books, source: Source) -> int:
    """The one that is asked for, or that the column's title names. They must agree."""
    title = source.layout.titles[source.layout.columns["billed"]] if source.has("billed") else ""
    named = next(iter(re.findall(r"\b20[0-9]{2}\b", title)), None)
    if (given := source.answers.given.get("year")) and named and given != named:
        message = f"Kolonnen »{title}« gælder {named}, men varmeåret er sat til {given}. Ret det ene."
        raise Refused(Problem(message, source.table.name))
    return int(given or named or usual_year(books))


def _sum(instalments: list[Fact]) -> Decimal:
    return total(each.net + each.vat for each in instalments)
