"""Changing one customer's remaining rates, and printing their styringstabel."""

from PySide6.QtWidgets import QDialog

from fjvdesk.billing.aconto.billed_use import priced_unit
from fjvdesk.core.money import rounded
from fjvdesk.core.units import as_billed
from fjvdesk.letters.model.document import Document
from fjvdesk.office.budget import control_tables, replanning
from fjvdesk.office.budget.overview import Choice
from fjvdesk.office.budget.plans import RatePlan
from fjvdesk.office.budget.replanning import WAYS, BudgetChange, RateChange, ReplanningWay
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_MOST_RATES_SHOWN = 4  # more are scrolled to


def replan(desk: Desk, installation_id: int, choice: Choice | None = None) -> QDialog:
    """Asks how to set a customer's remaining rates. `choice` is the year and customer to begin with."""
    changeable = desk.read(replanning.changeable, installation_id)
    plans = {(option.plan.year, option.plan.customer_id): option for option in changeable}
    plan_choice = ChoiceEditor({year_and_customer: option.name for year_and_customer, option in plans.items()})
    current_rates = label(role="muted")
    yearly_use = NumberEditor("kWh")
    rates = _rates_table()
    form = Form(
        [
            Field("plan", "År og kunde", plan_choice),
            current_rates,
            Field("way", "Sæt raterne", ChoiceEditor(WAYS)),
            Field("kwh", "Årsforbrug", yearly_use, required=True, hint="For et helt år med normalt vejr."),
            Field("volume", "Vandmængde", NumberEditor("m³ om året", placeholder="beregnes")),
            Field("amount", "Beløb pr. rate", NumberEditor("kr. inkl. moms"), required=True),
            Field("skip_past", "", FlagEditor("Opgiv de rater, hvis dato er overskredet")),
            rates,
        ],
        {"plan": choice},
    )

    def show_plan() -> None:
        chosen = plans[plan_choice.value()]
        current_rates.setText(f"Nu: {replanning.describe_budget(chosen.plan)}")
        way = ReplanningWay.FORECAST if chosen.has_forecast else ReplanningWay.USE
        use = chosen.plan.budget.use
        water = rounded(use.volume, 0) if use.volume_alone else None
        unit = priced_unit(chosen.plan.budget.bill)
        yearly_use.unit.setText(unit)
        form.set_values(
            {"way": way, "kwh": as_billed(use.kwh, "kWh", unit), "volume": water, "skip_past": chosen.skipping}
        )

    def show_fields() -> None:
        chosen = plans[plan_choice.value()]
        way = form.value("way")
        budget = chosen.plan.budget
        form.show_field("kwh", way == ReplanningWay.USE and not budget.use.volume_alone)
        form.show_field("volume", way == ReplanningWay.USE and (budget.prices_water or budget.use.volume_alone))
        form.show_field("amount", way == ReplanningWay.AMOUNT)
        form.show_field("skip_past", chosen.has_past)

    def arguments(values: Values) -> tuple[int, int, int, BudgetChange]:
        year, customer_id = values["plan"]
        change = {name: value for name, value in values.items() if name != "plan"}
        if "kwh" in change and yearly_use.unit.text() != "kWh":
            change["kwh"] = as_billed(change["kwh"], yearly_use.unit.text(), "kWh")
        return year, installation_id, customer_id, BudgetChange(**change)

    def show_rates(changed: RatePlan | None = None) -> None:
        rates.set_rows(replanning.rates_compared(plans[plan_choice.value()].plan, changed))

    def outcome(values: Values) -> str:
        changed = desk.read(replanning.replanned, *arguments(values))
        show_rates(changed)
        return replanning.describe_budget(changed)

    def done(plan: RatePlan) -> None:
        desk.say(replanning.describe(plan))

    plan_choice.changed.connect(show_plan)
    form.changed.connect(show_fields)
    form.changed.connect(show_rates)  # before `outcome`, so that a form that cannot be used shows no new rates
    show_plan()
    show_fields()
    show_rates()
    dialog = FormDialog(
        desk.window,
        "Tilpas rater",
        form,
        lambda values: desk.run(replanning.replan, *arguments(values)),
        intro="Opkrævede rater står ved magt. Resten af budgettet fordeles på de rater, der er tilbage.",
        outcome=outcome,
        then=done,
        width=600,
    )
    dialog.open()
    return dialog


def _rates_table() -> Table[RateChange]:
    columns: list[Column[RateChange]] = [
        Column("Forfalder", lambda rate: rate.due),
        Column("Nu, kr.", lambda rate: rate.before, 2),
        Column("Bliver, kr.", lambda rate: rate.after, 2),
    ]
    table = Table("Rater", columns, empty="Ingen rater tilbage.")
    row_height = table.view.verticalHeader().defaultSectionSize()
    table.setFixedHeight((_MOST_RATES_SHOWN + 1) * row_height + row_height // 2)
    return table


def print_control_table(desk: Desk, installation_id: int) -> None:
    from fjvdesk.ui.widgets.preview import preview  # loaded only when a letter is shown

    def draft(values: Values) -> Document:
        year, customer_id = values["plan"]
        return desk.read(control_tables.draft_control_table, year, installation_id, customer_id)

    form = Form([Field("plan", "År og kunde", ChoiceEditor(desk.read(control_tables.choices, installation_id)))])
    FormDialog(
        desk.window, "Styringstabel", form, draft, verb="Vis", changes=False, then=lambda letter: preview(desk, letter)
    ).open()
