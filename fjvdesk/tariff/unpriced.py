"""The properties whose use a sheet has forgotten to price."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from fjvdesk.core.units import WATER, convert
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.sheet import Sheet


def choices_without_price(sheet: Sheet) -> Iterator[tuple[str, str]]:
    """Each fact and choice that every price on use leaves out. An empty choice is a property in no zone."""
    charges = sheet.prices_on_use
    if not charges:
        return
    for name in charges[0].when:
        fact = sheet.known_facts[name]
        if fact.kind != "choice" or any(name not in charge.when for charge in charges):
            continue
        choices = list(fact.choices)
        if name == "zone":
            choices.append("")
        for choice in choices:
            if not any(charge.when[name].fits(choice) for charge in charges):
                yield name, choice


def heat_is_priced_by_zone(sheet: Sheet) -> bool:
    """Whether each zone has a price on use above what all pay, so that no zone means a bill of little but taxes."""
    if not any("zone" in charge.when for charge in sheet.usage):
        return False
    common = [charge for charge in sheet.prices_on_use if "zone" not in charge.when]
    zoned = [charge for charge in sheet.prices_on_use if "zone" in charge.when]
    for zone in sheet.zones:
        in_zone = [charge for charge in zoned if charge.when["zone"].fits(zone.id)]
        if _price_per_mwh(in_zone) <= _price_per_mwh(common):
            return False
    return True


def _price_per_mwh(charges: Sequence[Charge]) -> Decimal:
    """Roughly: each charge at its highest price, and water as if it were cooled as usual."""
    price = Decimal(0)
    for charge in charges:
        unit = WATER if charge.per == "m3" else str(charge.per)
        price += max(row.net_price for row in charge.price_rows) * convert(Decimal(1), "MWh", unit)
    return price
