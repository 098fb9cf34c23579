"""Next year's sheet with old beside new."""

from collections.abc import Callable
from decimal import Decimal

from fjvdesk.billing.trials.standard_house import standard_house_if_known
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.tariffs import versions
from fjvdesk.office.tariffs.houses import standard_houses
from fjvdesk.tariff import revise
from fjvdesk.tariff.prices import GROUPS, prices
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.price_table import PriceListView
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, NumberEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


def ask_next_year(desk: Desk, sheet: Sheet, then: Callable[[int], object]) -> None:
    """Makes a draft from `sheet` with its prices raised in per cent or by an index. `then` gets the draft's id."""
    groups = list(dict.fromkeys(price.group for price in prices(sheet)))
    table = PriceListView("Før og efter")
    table.setMinimumHeight(200)
    houses = desk.read(standard_houses)

    def next_sheet(values: Values) -> Sheet:
        indexes = _typed_indexes(sheet, values)
        percents = {group: values[group] or Decimal(0) for group in groups}
        seasons = values.get("seasons", False)
        return revise.next_year(sheet, percents, indexes=indexes, first=values["first"], seasons=seasons)

    def outcome(values: Values) -> str:
        new = next_sheet(values)
        table.show_sheet(new, sheet)
        lines = []
        for house in houses:
            before = standard_house_if_known(sheet, house)
            after = standard_house_if_known(new, house)
            if before and after:
                change = f"fra {danish.kroner(before.total)} til {danish.kroner(after.total)}"
                lines.append(f"{house.title}: {change} inkl. moms")
        if values.get("seasons") is False:
            lines.append("Årets sidste pris gælder her hele det nye år.")
        return "\n".join(lines)

    defaults: Values = {"first": revise.following_day(sheet)}
    for position, index in enumerate(sheet.indexes):
        defaults[f"old_{position}"] = index.value
    form = Form([*_fields(sheet, groups), table], defaults)
    FormDialog(
        desk.window,
        "Næste års takstblad",
        form,
        lambda values: desk.run(versions.save_draft, next_sheet(values)),
        verb="Gem som kladde",
        intro="Regulér priserne i procent eller efter indeks. Bagefter kan du rette hver enkelt pris i kladden.",
        outcome=outcome,
        then=then,
        width=860,
    ).open()


def _fields(sheet: Sheet, groups: list[str]) -> list[Field | str]:
    items: list[Field | str] = [Field("first", "Gælder fra", DayEditor(), required=True)]
    for group in groups:
        items.append(Field(group, GROUPS[group], NumberEditor("%", negative=True, placeholder="uændret")))
    if any(charge.prices for charge in sheet.all_charges()):
        repeat = FlagEditor("Gentag årets prisperioder i stedet for at fortsætte med den sidste pris")
        items.append(Field("seasons", "", repeat))
    for position, index in enumerate(sheet.indexes):
        items += [
            index.text,
            Field(f"old_{position}", "Hidtidigt indekstal", NumberEditor()),
            Field(f"index_{position}", "Nyt indekstal", NumberEditor(placeholder="uændret")),
        ]
    return items


def _typed_indexes(sheet: Sheet, values: Values) -> dict[int, tuple[Decimal, Decimal]]:
    """The old and the new figure of each index that has been given a new one, by its position in the sheet."""
    indexes = {}
    for position in range(len(sheet.indexes)):
        old = values[f"old_{position}"]
        new = values[f"index_{position}"]
        if new is None:
            continue
        if not old:
            raise Refused("Angiv det indekstal, som de hidtidige priser bygger på.", field=f"old_{position}")
        indexes[position] = (old, new)
    return indexes
