"""A list's expected use, which becomes the first budget of the customer who pays for the heat."""

from collections.abc import Iterator
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.aconto.billed_use import heat_unit, reworded
from fjvdesk.billing.aconto.budget import as_water, use_by_hand
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import year_name
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Source
from fjvdesk.office.budget.plans import Planner, RatePlan, as_content, from_content, supplies_for
from fjvdesk.office.importing.register.fields import EXPECTED, budget_years
from fjvdesk.office.importing.work.job import Job
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.office.supply.supplies import Supply
from fjvdesk.store.tables.budget import StoredBudget

BUDGET_YEAR = "budget-year"  # the key of the question


class FirstBudgets:
    """A budget that is stored already is never replaced, since rates may have been billed by it."""

    def __init__(self, job: Job, source: Source) -> None:
        self._job = job
        self._books = job.books
        years = budget_years(job.books)
        self.years = {f"{EXPECTED}:{year}": year for year in years if source.has(f"{EXPECTED}:{year}")}  # by column
        if source.has(EXPECTED):
            self.years[EXPECTED] = self._offer_year(source)
        self._wanted: dict[int, dict[int, Decimal]] = {}  # kWh by year and installation
        self._stored: dict[tuple[int, int], list[str]] = {}  # contents by year and installation
        for year in set(self.years.values()):
            for budget in job.books.session.exec(select(StoredBudget).where(StoredBudget.year == year)):
                self._stored.setdefault((year, budget.installation_id), []).append(budget.content)

    def _offer_year(self, source: Source) -> int:
        this_year, _ = years = budget_years(self._books)
        shown = int(source.answers.given.get(BUDGET_YEAR) or this_year)
        text = f"»{source.title(EXPECTED)}« bliver budgettet for {self._name(shown)}."
        names = {str(year): self._name(year) for year in years}
        answer = source.answers.offer(Question(BUDGET_YEAR, "Budgetår", text, names, suggestion=str(this_year)))
        return int(answer or this_year)

    def _name(self, year: int) -> str:
        return year_name(self._books.tariff.year(year))

    def keep(self, installation: Fact, kwh_by_year: dict[int, Decimal]) -> Iterator[str]:
        """Notes the budgets for `store`, and gives a phrase for each that is new."""
        for year, exact_kwh in kwh_by_year.items():
            kwh = rounded(exact_kwh, 0)
            stored = self._stored.get((year, installation.id))
            if not stored:
                self._wanted.setdefault(year, {})[installation.id] = kwh
                unit = heat_unit(self._books.tariff, self._books.today)
                yield reworded(f"forventet forbrug {self._name(year)} {danish.number(kwh)} kWh", unit)
            elif all(from_content(content).use.kwh != kwh for content in stored):
                self._job.report.warn(
                    f"Installation {installation.number} har allerede et budget for {self._name(year)}, så det "
                    "forventede forbrug er ikke læst. Budgettet ændres med Tilpas rater."
                )

    def store(self) -> None:
        """Prices and stores the budgets. Call it after the register is stored, since a budget needs its payer."""
        if not self._job.storing:
            return
        pending = PendingChanges(self._job)
        for year, wanted in self._wanted.items():
            planner = Planner(self._books, year, list(wanted))
            for installation_id, supply in supplies_for(self._books, year, list(wanted)).items():
                plan = self._last_residents_plan(planner, supply)
                if plan is None:
                    continue
                use = use_by_hand(wanted[installation_id], None, planner.norms)
                if plan.budget.use.volume_alone:
                    use = as_water(use)
                budget = planner.priced(supply, plan.obligations, use)
                pending.add(
                    StoredBudget,
                    year=year,
                    installation_id=installation_id,
                    customer_id=plan.customer_id,
                    total=budget.total,
                    content=as_content(budget),
                )
        pending.store()

    def _last_residents_plan(self, planner: Planner, supply: Supply) -> RatePlan | None:
        """The plan of whoever pays for the heat last in the year. Without one, the report says why."""
        outcomes = list(planner.outcomes(supply))
        heated = [outcome for outcome in outcomes if any(obligation.usage for obligation in outcome.obligations)]
        last = max(heated, key=lambda outcome: outcome.obligations[-1].period.last, default=None)
        if isinstance(last, RatePlan):
            return last
        reason = last.reason if last else "Året har intet takstblad, eller ingen betaler for varmen."
        self._job.report.warn(
            f"Installation {supply.site.number}: Det forventede forbrug for {self._name(planner.year)} er ikke gemt. "
            f"{reason} Indlæs listen igen, når det er på plads."
        )
        return None
