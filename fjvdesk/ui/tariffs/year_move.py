"""Moving the heating year, with one short or long year between."""

from collections.abc import Callable
from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.tariffs import heating_years, versions
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.year_move import moving_sheet
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.in_force import ask_to_put_in_force
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_INTRO = (
    "Du får et nyt takstblad fra det nye varmeårs første dag, med de samme priser. Året før bliver kortere, hvis "
    "varmeåret flyttes til en tidligere måned, og ellers længere. De faste bidrag betales efter antal dage."
)


def ask_year_move(desk: Desk, then: Callable[[int], object]) -> None:
    tariff = desk.read(lambda books: books.tariff)
    months = {month: f"1. {name}" for month, name in enumerate(danish.MONTHS, 1)}
    years = {year: str(year) for year in range(desk.today.year - 1, desk.today.year + 4)}
    rates = {True: "Flyttes lige så mange måneder som varmeåret", False: "Bliver på de samme datoer"}
    fields = [
        Field("month", "Varmeåret skal begynde", ChoiceEditor(months)),
        Field("year", "Første gang i", ChoiceEditor(years)),
        Field("move_rates", "Raterne i de nye år", ChoiceEditor(rates)),
    ]

    def sheet_of(values: Values) -> Sheet:
        sheet = moving_sheet(tariff, date(values["year"], values["month"], 1), move_rates=values["move_rates"])
        desk.read(versions.plan, sheet)
        return sheet

    def outcome(values: Values) -> str:
        try:
            moved = desk.read(versions.plan, sheet_of(values)).tariff
        except Refused as refused:
            return str(refused)
        lines = []
        for year in (values["year"] - 1, values["year"]):
            dates = danish.listing([danish.day(due) for due in moved.due_dates(year)])
            line = heating_years.described(moved.year(year))
            if dates:
                line += f" Rater: {dates}."
            lines.append(line)
        return "\n".join(lines)

    now_starts = tariff.sheets[-1].year_starts
    form = Form(fields, {"month": 7 if now_starts == 1 else 1, "year": desk.today.year + 1})
    FormDialog(
        desk.window,
        "Flyt varmeåret",
        form,
        sheet_of,
        verb="Fortsæt",
        intro=_INTRO,
        outcome=outcome,
        then=lambda sheet: ask_to_put_in_force(desk, sheet, None, then),
        width=680,
    ).open()
