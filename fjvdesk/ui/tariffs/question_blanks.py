"""The blanks of the tariff questions that are more than a number, and the way between blanks and `TariffAnswers`."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

from PySide6.QtWidgets import QPlainTextEdit

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.answered import USUAL_FEES
from fjvdesk.tariff.answers import (
    ConnectionAnswers,
    Given,
    Measure,
    MotivationAnswers,
    OtherArea,
    PerDegree,
    PriceBand,
    TariffAnswers,
    even_due_days,
)
from fjvdesk.tariff.pasted import neutral_rows, table_text, with_zone
from fjvdesk.tariff.reopened import MOST_STEPS
from fjvdesk.tariff.write import Data
from fjvdesk.ui.widgets.editors import LinesEditor, TextEditor
from fjvdesk.ui.widgets.form import Values

_DAY_AND_MONTH = re.compile(r"([0-9]{1,2})[./\- ]+([0-9]{1,2}|[a-z]{3,9})\.?")
_NOT_A_LEAP_YEAR = 2001


class DueDayEditor(TextEditor):
    """A day that comes every year, typed as 5.2 or 5. februar. Its value is the sheet's month-day."""

    def __init__(self) -> None:
        super().__init__()
        self.line.setFixedWidth(self.fontMetrics().horizontalAdvance("28. september") + 16)
        self.line.editingFinished.connect(self._tidy)

    def value(self) -> str:
        refusal = Refused("Skriv hver forfaldsdag som dag og måned, fx 5.2 eller 5. februar.")
        match = _DAY_AND_MONTH.fullmatch(self.line.text().strip().lower())
        if match is None:
            raise refusal
        day, month = match.groups()
        for number, name in enumerate(danish.MONTHS, 1):
            if name.startswith(month):
                month = str(number)
        try:
            return date(_NOT_A_LEAP_YEAR, int(month), int(day)).strftime("%m-%d")
        except ValueError:
            raise refusal from None

    def set_value(self, value: Any) -> None:
        month, day = map(int, value.split("-"))
        self.line.setText(f"{day}. {danish.MONTHS[month - 1]}")

    def _tidy(self) -> None:
        try:
            self.set_value(self.value())
        except Refused:
            return


class TableEditor(LinesEditor):
    """Limits by supply temperature, pasted from a spreadsheet or a PDF."""

    def __init__(self) -> None:
        super().__init__(lines=6)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setPlaceholderText(
            "Kopiér tabellen fra takstbladet eller et regneark, og sæt den ind her med Ctrl+V.\n"
            "Hver række har et fremløb og den forventede temperatur, eller et fremløb og to grænser: 60  32  38"
        )

    def value(self) -> Any:
        text = self.text.toPlainText()
        return tuple(neutral_rows(text)) if text.strip() else ()

    def set_value(self, value: Any) -> None:
        self.text.setPlainText(table_text(value))


def answers_from(values: Values, utility: str) -> TariffAnswers:
    """The answers that the blanks give. `values` lacks the blanks of sentences that do not apply."""
    if values["first"] is None:
        raise Refused("Skriv, hvornår priserne gælder fra.", field="first")
    fees: dict[str, Decimal] = {role: values[role] for role in USUAL_FEES if values.get(role) is not None}
    return TariffAnswers(
        utility=utility,
        first=values["first"],
        year_starts=values["year_starts"],
        with_vat=values["with_vat"],
        energy=values.get("energy"),
        energy_unit=values.get("energy_unit", "MWh"),
        water=values.get("water"),
        subscription=values.get("subscription"),
        meter=values.get("meter"),
        fixed=values.get("fixed"),
        fixed_per=values.get("fixed_per", "area"),
        floor=values.get("floor"),
        cap=values.get("cap"),
        bands=_steps(values, "band"),
        sizes=_steps(values, "size"),
        basement=OtherArea(values.get("basement"), values.get("basement_given", Given.KRONER)),
        business=OtherArea(values.get("business"), values.get("business_given", Given.KRONER)),
        motivation=_motivation(values),
        rates=values["rates"],
        due=tuple(values[f"due_{number}"] for number in range(values["rates"])),
        connection=ConnectionAnswers(
            price=values.get("connection"),
            per_m2=values.get("per_m2"),
            minimum=values.get("connection_minimum"),
            per_metre=values.get("per_metre"),
            free_metres=values.get("free_metres"),
            self_dug=values.get("self_dug"),
            signed_price_holds=values.get("signed_price_holds", True),
        ),
        fees=fees,
        interest_margin=values.get("interest_margin"),
    )


def _steps(values: Values, name: str) -> tuple[PriceBand, ...]:
    """The limits and prices up to the last that is filled in. An empty one before it is kept, and asked about."""
    steps = []
    for number in range(MOST_STEPS):
        steps.append(PriceBand(values.get(f"{name}_limit_{number}"), values.get(f"{name}_price_{number}")))
    while steps and steps[-1] == PriceBand(None, None):
        steps.pop()
    return tuple(steps)


def _motivation(values: Values) -> MotivationAnswers:
    if values.get("measure", Measure.NONE) is Measure.NONE:
        return MotivationAnswers()
    return MotivationAnswers(
        measure=values["measure"],
        surcharge=_per_degree(values, "surcharge"),
        deduction=_per_degree(values, "deduction"),
        table=_table(values),
        from_target=values.get("from_target", False),
        from_energy=values.get("from_energy", True),
        constant=values.get("constant"),
        degrees=values["degrees"],
        whole_years_only=values["whole_years_only"],
    )


def _per_degree(values: Values, name: str) -> PerDegree:
    limit = values.get(f"{name}_limit")
    cap_percent = values[f"{name}_cap"]
    if limit is None and cap_percent is None and values[name] is None:
        return PerDegree()
    return PerDegree(limit=limit, figure=values[name], given=values[f"{name}_given"], cap_percent=cap_percent)


def _table(values: Values) -> tuple[Data, ...] | None:
    rows: tuple[Data, ...] | None = values.get("table")
    if rows and "zone_below" in values:
        below = values["zone_below"] or Decimal(0)
        above = values["zone_above"] or Decimal(0)
        return tuple(with_zone(list(rows), below, above))
    return rows


def values_from(answers: TariffAnswers) -> Values:
    """What to put in the blanks to show these answers."""
    connection = answers.connection
    values: Values = {
        "first": answers.first,
        "year_starts": answers.year_starts,
        "with_vat": answers.with_vat,
        "energy": answers.energy,
        "energy_unit": answers.energy_unit,
        "water": answers.water,
        "subscription": answers.subscription,
        "meter": answers.meter,
        "fixed": answers.fixed,
        "fixed_per": answers.fixed_per,
        "floor": answers.floor,
        "cap": answers.cap,
        "rates": answers.rates,
        "connection": connection.price,
        "per_m2": connection.per_m2,
        "connection_minimum": connection.minimum,
        "per_metre": connection.per_metre,
        "free_metres": connection.free_metres,
        "self_dug": connection.self_dug,
        "signed_price_holds": connection.signed_price_holds,
        "interest_margin": answers.interest_margin,
        **answers.fees,
    }
    for name, area in (("basement", answers.basement), ("business", answers.business)):
        values |= {name: area.figure, f"{name}_given": area.given}
    for name, steps in (("band", answers.bands), ("size", answers.sizes)):
        for number, step in enumerate(steps[:MOST_STEPS]):
            values |= {f"{name}_limit_{number}": step.limit, f"{name}_price_{number}": step.price}
    for number, day in enumerate(answers.due or even_due_days(answers.rates, answers.year_starts)):
        values[f"due_{number}"] = day
    return values | _motivation_values(answers.motivation)


def _motivation_values(motivation: MotivationAnswers) -> Values:
    values: Values = {
        "measure": motivation.measure,
        "by_table": motivation.table is not None,
        "table": motivation.table or (),
        "from_target": motivation.from_target,
        "from_energy": motivation.from_energy,
        "constant": motivation.constant,
        "degrees": motivation.degrees,
        "whole_years_only": motivation.whole_years_only,
    }
    for name, rate in (("surcharge", motivation.surcharge), ("deduction", motivation.deduction)):
        values |= {name: rate.figure, f"{name}_limit": rate.limit}
        values |= {f"{name}_given": rate.given, f"{name}_cap": rate.cap_percent}
    return values
