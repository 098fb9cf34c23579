"""Keeping what is billed and budgeted true when the sheets give the heating years other days."""

from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.periods import HeatingYears, Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.office.budget.plans import Planner, RatePlan, in_chunks, store, supplies_for
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.ledger.statements import standing_statements
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.budget import StoredBudget
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.settlement import Instalment


def refuse_if_billed(books: Books, new_years: HeatingYears) -> None:
    """Refuses new heating years that the issued statements and rates do not fit.

    A year that has any of them keeps its first day. Its last day may move, unless a statement runs to the old last
    day, or a statement or a rate would fall after the new one.
    """
    old_years = books.tariff.years
    if new_years == old_years:
        return
    statements = select(StoredDocument.year, func.max(StoredDocument.last_day)).where(*standing_statements(None, None))
    for year, last_day in books.session.exec(statements.group_by(col(StoredDocument.year))):
        old = old_years.period(year or 0)
        new = new_years.period(year or 0)
        if old == new:
            continue
        settled_to_its_end = last_day == old.last
        if old.first != new.first or settled_to_its_end or (last_day or old.last) > new.last:
            raise _in_the_way(old, new, "opgørelser")
    rates = select(Instalment.year, func.max(Instalment.due))
    rates = rates.where(col(Instalment.document).is_not(None), uncredited(Instalment.document))
    for year, last_due in books.session.exec(rates.group_by(col(Instalment.year))):
        old = old_years.period(year)
        new = new_years.period(year)
        if old.first != new.first or (last_due or old.first) > new.last:
            raise _in_the_way(old, new, "rater")


def follow_with_budgets(books: Books, old_years: HeatingYears) -> None:
    """Stores the budgets again for each year that has got other days."""
    for year in books.session.exec(select(StoredBudget.year).distinct()).all():
        days = books.tariff.year(year)
        if days == old_years.period(year):
            continue
        books.log(f"Varmeåret {year_name(days)} er nu {days}")
        for chunk in in_chunks(books, None, "Beregner budgetter"):
            planner = Planner(books, year, chunk)
            for supply in supplies_for(books, year, chunk).values():
                plans = [plan for plan in planner.outcomes(supply) if isinstance(plan, RatePlan)]
                store(books, [plan for plan in plans if (supply.site.id, plan.customer_id) in planner.schedule.stored])


def described(year: Period) -> str:
    """The sentence that tells the office which days a moved heating year gets."""
    months = danish.count(len(year.months()), "måned", "måneder")
    return f"Varmeåret {year_name(year)} bliver {year}, altså {months}."


def _in_the_way(old: Period, new: Period, documents: str) -> Refused:
    return Refused(
        f"Varmeåret {year_name(old)} ville blive {new}, men der er udstedt {documents}, som ikke passer til det. "
        "Flyt varmeåret fra et senere år, eller kreditér dem først.",
        field="year_starts",
    )
