"""The sheet that moves the heating year."""

from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period, add_months
from fjvdesk.core.problems import Refused
from fjvdesk.tariff import revise
from fjvdesk.tariff.sheet import Sheet, Tariff


def moving_sheet(tariff: Tariff, first: date, *, move_rates: bool) -> Sheet:
    """The sheet for the heating year that begins on `first`, at the prices that would hold then anyway.

    With `move_rates`, each rate keeps its place in the year. Without, it keeps its date.
    """
    _refuse_day(tariff, first)
    sheet = tariff.nearest(first)
    instalments = sheet.instalments
    if move_rates:
        months = first.month - sheet.year_starts
        instalments = instalments.changed(due=tuple(_moved(due, months) for due in instalments.due))
    sheet = sheet.changed(year_starts=first.month, instalments=instalments)
    if sheet.period.first == first:
        return sheet
    return revise.next_year(sheet, first=first, seasons=False)


def _refuse_day(tariff: Tariff, first: date) -> None:
    eve = first - DAY
    if not tariff.covers(Period(eve, eve)):
        raise Refused(
            f"Intet takstblad gælder {danish.day(eve)}, som bliver det gamle varmeårs sidste dag. "
            "Vælg en anden dato, eller lav først næste års takstblad.",
            field="year",
        )
    if tariff.on(eve).year_starts == first.month:
        raise Refused(f"Varmeåret begynder allerede i {danish.MONTHS[first.month - 1]}.", field="month")
    if (latest := tariff.sheets[-1].period.first) > first:
        raise Refused(
            f"Der er allerede et takstblad fra {danish.day(latest)}. Vælg en senere dato, eller træk det tilbage.",
            field="year",
        )


def _moved(due: str, months: int) -> str:
    month, day = map(int, due.split("-"))
    moved = add_months(date(2002, month, day), months)  # the years on both sides have no 29 February either
    return moved.strftime("%m-%d")
