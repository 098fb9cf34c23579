"""A year's real use at another sheet's prices. Nothing here changes the books."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date

from sqlmodel import col, select

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.running import DatedPremises
from fjvdesk.billing.statements.statement import settle
from fjvdesk.billing.trials.comparison import Effect, RevenueTally, TariffComparison
from fjvdesk.core.joining import joined
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, Period, add_months, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import counted
from fjvdesk.office.ledger.statements import statement_facts
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.parties import Site, sites
from fjvdesk.office.supply.supplies import Supply, load_supplies
from fjvdesk.store.tables.register import Customer, Tenancy
from fjvdesk.tariff.revise import transplanted, with_conditions_moved, years_to
from fjvdesk.tariff.sheet import Sheet, Tariff


@dataclass(frozen=True)
class WhatIf:
    year: Period
    comparison: TariffComparison
    left_out: list[tuple[Site, str]]  # those that cannot be priced under both, and why


class _Trial:
    """The year's own tariff, and the sheet moved into that year."""

    def __init__(self, books: Books, year: int, sheet: Sheet, installation_ids: Collection[int] | None) -> None:
        self.year = books.tariff.year(year)
        self._moved_by = years_to(sheet, self.year)
        moved = with_conditions_moved(transplanted(sheet, self.year), self._moved_by)
        self.actual = books.tariff
        self.tried = Tariff((moved,), books.tariff.years)
        if self.year.first < self.actual.sheets[0].period.first:  # history from before the first sheet
            self.actual = Tariff((transplanted(self.actual.sheets[0], self.year),), books.tariff.years)
        for _ in self.actual.during(self.year):  # refuses a year that no sheet covers
            pass
        self.supplies = load_supplies(books, self.year, installation_ids, days=self._edges(), tariff=self.actual)

    def bills(self, supply: Supply) -> tuple[list[Bill], list[Bill]]:
        """Under each tariff, a bill for each payer's part of the year."""
        before = []
        after = []
        for obligation in supply.payers.during(self.year):
            before.append(settle(self.actual, statement_facts(self.actual, supply, obligation)).bill)
            facts = statement_facts(self.tried, supply, obligation)
            after.append(settle(self.tried, replace(facts, premises=self._aged(facts.premises))).bill)
        return before, after

    def _aged(self, dated: DatedPremises) -> DatedPremises:
        """The premises with their connection date moved as many years as the sheet was.

        A charge that runs for some years from the connection has then run as far as in the sheet's own year.
        """
        aged = []
        for span, premises in dated:
            if premises.connected:
                connected = add_months(premises.connected, 12 * self._moved_by)
                premises = premises.model_copy(update={"connected": connected})
            aged.append((span, premises))
        return aged

    def _edges(self) -> Iterator[date]:
        """The days that the tried sheet needs readings on: where its prices change, and earlier years' ends."""
        sheet = self.tried.sheets[0]
        for charge in sheet.usage:
            for span in (charge.period, *(price.period for price in charge.prices)):
                yield from (day for day in (span.first - DAY, span.last) if day in self.year)
        if "earlier_use_mwh" in sheet.inputs("yearly", "usage"):
            yield from (add_months(self.year.first, -12 * back) - DAY for back in range(sheet.mean_use_years + 1))


def last_whole_year(books: Books) -> int:
    return books.tariff.year_of(books.today) - 1


def years_to_try(books: Books) -> dict[int, str]:
    """The names of the last five whole years, the latest first."""
    last = last_whole_year(books)
    return {year: year_name(books.tariff.year(year)) for year in range(last, last - 5, -1)}


def installations(books: Books) -> dict[int, str]:
    """A line to pick each installation by: its address, its latest tenant and its number."""
    tenants = select(Tenancy.installation_id, Customer.name).join(Customer).order_by(col(Tenancy.first_day))
    names = dict(books.session.exec(tenants).all())
    return {site.id: joined(" · ", site.street, names.get(site.id), site.number) for site in sites(books).values()}


def what_if(books: Books, year: int, sheet: Sheet) -> WhatIf:
    """Settles every installation's year twice, at the prices that held and at the sheet's, and compares the two."""
    trial = _Trial(books, year, sheet, None)
    revenue_before = RevenueTally(trial.actual.sheets)
    revenue_after = RevenueTally([sheet])
    effects = []
    left_out = []
    for supply in counted(list(trial.supplies.values()), "Beregner året to gange", books.progress):
        try:
            bills_before, bills_after = trial.bills(supply)
        except Refused as refused:
            left_out.append((supply.site, str(refused)))
            continue
        if not bills_before:
            continue
        for bill in bills_before:
            revenue_before.add(bill.lines)
        for bill in bills_after:
            revenue_after.add(bill.lines)
        before = total(bill.total for bill in bills_before)
        after = total(bill.total for bill in bills_after)
        effects.append(Effect(before, after, supply.site.id, supply.site.number, supply.site.address))
    if not effects:
        cause = "Ingen fik varme det år."
        if left_out:
            site, reason = left_out[0]
            cause = f"{site.address}: {reason}"
        raise Refused(f"Ingen installationer kan beregnes for {year_name(trial.year)}. {cause}", field="year")
    return WhatIf(trial.year, TariffComparison.of(sheet, revenue_before, revenue_after, effects), left_out)


def one_installation(books: Books, installation_id: int, sheet: Sheet) -> tuple[Period, Bill, Bill]:
    """An installation's last whole year, its bill at the prices that held, and its bill at the sheet's."""
    trial = _Trial(books, last_whole_year(books), sheet, [installation_id])
    bills_before, bills_after = trial.bills(trial.supplies[installation_id])
    before = _as_one(bills_before)
    after = _as_one(bills_after)
    if not before.lines and not after.lines:
        raise Refused(f"Installationen fik ikke varme i {year_name(trial.year)}. Vælg en anden.")
    return trial.year, before, after


def _as_one(bills: list[Bill]) -> Bill:
    return Bill(tuple(line for bill in bills for line in bill.lines))
