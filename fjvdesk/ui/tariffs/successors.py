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
    groups = list(dict.fromkeys(price.group for price in prices(sheet)))
    table = PriceListView("Før og efter")
    table.setMinimumHeight(200)
    fields = [Field("first", "Gælder fra", DayEditor(), required=True)]
    fields += [Field(group, GROUPS[group], NumberEditor("%", negative=True, placeholder="uændret")) for group in groups]
    if any(charge.prices for charge in sheet.all_charges()):
        fields.append(
            Field("seasons", "", FlagEditor("Gentag årets prisperioder i stedet for at fortsætte med den sidste pris"))
        )
    items: list[Field | str] = [*fields]
    for at, index in enumerate(sheet.indexes):
        items += [
            index.text,
            Field(f"old_{at}", "Hidtidigt indekstal", NumberEditor()),
            Field(f"index_{at}", "Nyt indekstal", NumberEditor(placeholder="uændret")),
        ]

    def made(values: Values) -> Sheet:
        indexes = {}
        for at in range(len(sheet.indexes)):
            if (new := values[f"index_{at}"]) is not None:
                if not values[f"old_{at}"]:
                    raise Refused("Angiv det indekstal, som de hidtidige priser bygger på.", field=f"old_{at}")
                indexes[at] = values[f"old_{at}"], new
        percents = {group: values[group] or Decimal(0) for group in groups}
        return revise.next_year(
            sheet, percents, indexes=indexes, first=values["first"], seasons=values.get("seasons", False)
        )

    def outcome(values: Values) -> str:
        new = made(values)
        table.show_sheet(new, sheet)
        said = []
        for house in houses:
            before = standard_house_if_known(sheet, house)
            after = standard_house_if_known(new, house)
            if before and after:
                said.append(
                    f"{house.title}: fra {danish.kroner(before.total)} til {danish.kroner(after.total)} inkl. moms"
                )
        if values.get("seasons") is False:
            said.append("Årets sidste pris gælder her hele det nye år.")
        return "\n".join(said)

    houses = desk.read(standard_houses)
    start = {"first": revise.following_day(sheet)} | {f"old_{at}": each.value for at, each in enumerate(sheet.indexes)}
    form = Form([*items, table], start)
    FormDialog(
        desk.window,
        "Næste års takstblad",
        form,
        lambda values: desk.run(versions.save_draft, made(values)),
        verb="Gem som kladde",
        intro="Regulér priserne i procent eller efter indeks. Bagefter kan du rette hver enkelt pris i kladden.",
        outcome=outcome,
        then=then,
        width=860,
    ).open()
