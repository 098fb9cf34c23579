"""Doubts about the figures of a heat bill: a statement, a month's use or an a conto rate. See `doubts`."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.billed_use import heat_unit, priced_unit, reworded
from fjvdesk.billing.statements.absurdity import absurd_rate, absurdities
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.core.problems import Problem
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.doubt import Doubt, Mend
from fjvdesk.office.supply.supplies import Supply


def absurd_in(supply: Supply, statement: Statement) -> Iterable[Problem]:
    period = statement.period
    problems = absurdities(statement, supply.premises_on(period.last), supply.metering.normal.weight(period))
    unit = priced_unit(statement.bill)
    return [replace(problem, message=reworded(problem.message, unit)) for problem in problems]


def about_statement(books: Books, supply: Supply, statement: Statement) -> None:
    for problem in absurd_in(supply, statement):
        if problem.field == "sheet":
            books.doubts.append(Doubt(problem.message, Mend.SHEET))
        else:
            books.doubts.append(Doubt(f"{supply.site.street}: {problem.message}", Mend.READINGS, supply.site.id))


def about_rate(books: Books, supply: Supply, day: date, rate: Decimal, yearly_kwh: Decimal) -> None:
    if why := absurd_rate(rate, yearly_kwh, supply.premises_on(day)):
        why = reworded(why, heat_unit(books.tariff, day))
        books.doubts.append(Doubt(f"{supply.site.street}: {why}", Mend.RATES, supply.site.id))
