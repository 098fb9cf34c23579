"""The values of a sheet that its source document does not give."""

from dataclasses import dataclass

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.tariff import describe
from fjvdesk.tariff.sheet import SECTIONS, Sheet


@dataclass(frozen=True)
class Assumption:
    location: Location
    text: str
    value: str

    def __str__(self) -> str:
        return f"{self.text}: {self.value}"


def assumptions(sheet: Sheet) -> list[Assumption]:
    found = []
    if sheet.area and sheet.area.assumed:
        found.append(Assumption(("area",), sheet.area.text, "hele arealreglen"))
    for section in SECTIONS:
        for index, charge in enumerate(sheet.charges(section)):
            if charge.assumed:
                found.append(Assumption((section, index), charge.text, describe.charge_price(sheet, charge)))
    for index, rule in enumerate(sheet.motivation):
        if rule.assumed:
            found.append(Assumption(("motivation", index), rule.text, describe.motivation_rates(rule)))
        if rule.neutral.assumed:
            at = ("motivation", index, "neutral")
            found.append(Assumption(at, describe.neutral_name(rule), describe.neutral_rows(rule)))
    for index, fee in enumerate(sheet.fees):
        if fee.assumed:
            price = "efter regning" if fee.at_cost else danish.kroner(fee.net_price)
            found.append(Assumption(("fees", index), fee.text, price))
    if sheet.instalments.assumed:
        found.append(Assumption(("instalments",), "Forfaldsdage", describe.due_days(sheet.instalments)))
    if sheet.arrears.assumed and (interest := describe.interest(sheet.arrears)):
        found.append(
            Assumption(
                ("arrears",), "Morarente", interest.replace("Nationalbankens udlånsrente plus", "udlånsrenten +")
            )
        )
    return found
