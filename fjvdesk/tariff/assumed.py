"""The values of a sheet that its source document does not give."""

from collections.abc import Iterator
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
    """Everything that the sheet marks as assumed."""
    assumed = []
    if sheet.area and sheet.area.assumed:
        assumed.append(Assumption(("area",), sheet.area.text, "hele arealreglen"))
    assumed += _in_charges(sheet)
    assumed += _in_motivation(sheet)
    for index, fee in enumerate(sheet.fees):
        if fee.assumed:
            price = "efter regning" if fee.at_cost else danish.kroner(fee.net_price)
            assumed.append(Assumption(("fees", index), fee.text, price))
    if sheet.instalments.assumed:
        assumed.append(Assumption(("instalments",), "Forfaldsdage", describe.due_days(sheet.instalments)))
    if sheet.arrears.assumed and (interest := describe.interest(sheet.arrears)):
        in_short = interest.replace("Nationalbankens udlånsrente plus", "udlånsrenten +")
        assumed.append(Assumption(("arrears",), "Morarente", in_short))
    return assumed


def _in_charges(sheet: Sheet) -> Iterator[Assumption]:
    for section in SECTIONS:
        for index, charge in enumerate(sheet.charges(section)):
            if charge.assumed:
                yield Assumption((section, index), charge.text, describe.charge_price(sheet, charge))


def _in_motivation(sheet: Sheet) -> Iterator[Assumption]:
    for index, rule in enumerate(sheet.motivation):
        if rule.assumed:
            yield Assumption(("motivation", index), rule.text, describe.motivation_rates(rule))
        if rule.neutral.assumed:
            yield Assumption(("motivation", index, "neutral"), describe.neutral_name(rule), describe.neutral_rows(rule))
