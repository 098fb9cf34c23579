"""The first step of a price change within the year: the day and the new prices."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.trials.price_rise import Lead, last_day_to_tell
from fjvdesk.core import danish
from fjvdesk.core.models import Location, path_of
from fjvdesk.core.periods import DAY, Period, add_months, month_end
from fjvdesk.core.problems import Refused
from fjvdesk.office.session.todo import Place
from fjvdesk.office.tariffs import notices, price_change
from fjvdesk.tariff import revise
from fjvdesk.tariff.prices import Price, prices
from fjvdesk.tariff.sheet import Sheet, Tariff
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.editor import edit_sheet
from fjvdesk.ui.tariffs.in_force import ask_to_put_in_force
from fjvdesk.ui.tariffs.notices import show_notices
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_INTRO = (
    "Skriv de priser, der ændres. Opgørelserne deler selv året ved datoen. Bagefter får du varslerne med deres "
    "frister, og kundernes nye rater."
)


class _Change(NamedTuple):
    sheet: Sheet
    opens_editor: bool


def ask_price_change(desk: Desk) -> None:
    tariff = desk.read(lambda books: books.tariff)
    proposed = _proposed_day(tariff, desk.today)
    current_sheet = tariff.nearest(proposed)
    running_prices = [price for price in prices(current_sheet) if price.group in ("yearly", "usage")]
    fields = [
        Field("first", "Nye priser fra", DayEditor(), required=True),
        *map(_price_field, running_prices),
        Field("more", "", FlagEditor("Åbn hele takstbladet bagefter, så jeg kan rette mere")),
    ]

    def change_of(values: Values) -> _Change:
        typed: dict[Location, Decimal] = {}
        for price in running_prices:
            if (amount := values[path_of(price.location)]) is not None:
                typed[price.location] = amount
        if typed and tariff.on(values["first"]) != current_sheet:
            raise Refused(
                f"Priserne her er fra takstbladet {current_sheet.period}. Vælg en dag i den periode.", field="first"
            )
        if not typed and not values["more"]:
            raise Refused("Skriv mindst én ny pris, eller vælg at åbne hele takstbladet.")
        sheet = desk.read(price_change.changed_sheet, values["first"], typed)
        return _Change(sheet, opens_editor=values["more"])

    def go_on(change: _Change) -> None:
        sheet = change.sheet

        def tell_customers(sheet_id: int) -> None:
            desk.go(Place("tariffs", sheet_id))
            if sheet.period.first in desk.read(notices.change_days):
                show_notices(desk, sheet.period.first)

        if change.opens_editor:
            edit_sheet(desk, sheet, then=tell_customers)
        else:
            ask_to_put_in_force(desk, sheet, None, tell_customers)

    FormDialog(
        desk.window,
        "Prisændring i årets løb",
        Form(fields, {"first": proposed}),
        change_of,
        verb="Fortsæt",
        intro=_INTRO,
        outcome=lambda values: _deadlines(values["first"]),
        then=go_on,
        width=720,
    ).open()


def _proposed_day(tariff: Tariff, today: date) -> date:
    """The first of the first month that a month's notice allows, or else the last day that a sheet covers."""
    day = month_end(add_months(today, 1) - DAY) + DAY
    if tariff.covers(Period(day, day)):
        return day
    return min(day, tariff.nearest(day).period.last)


def _price_field(price: Price) -> Field:
    stated, with_vat = revise.stated_price(price)
    vat = "inkl. moms" if with_vat else "uden moms"
    unit = f"{price.unit} {vat}, nu {danish.price(stated)}"
    return Field(path_of(price.location), price.text, NumberEditor(unit, negative=stated < 0, placeholder="uændret"))


def _deadlines(first: date) -> str:
    usual = danish.day(last_day_to_tell(Lead.ONE_MONTH, first))
    steep = danish.day(last_day_to_tell(Lead.THREE_MONTHS, first))
    return f"Husstande skal varsles om en stigning senest {usual}, og om en stor stigning senest {steep}."
