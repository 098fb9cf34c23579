"""Every price of a sheet in one flat list: for changing them, comparing two sheets, and printing."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.core.models import Location
from fjvdesk.core.money import rounded, with_vat
from fjvdesk.tariff import describe
from fjvdesk.tariff.charge import Charge, Priced
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.motivation_rule import Motivation
from fjvdesk.tariff.sheet import SECTIONS, Fee, Sheet

GROUPS: dict[str, str] = {
    "yearly": SECTIONS["yearly"],
    "usage": SECTIONS["usage"],
    "motivation": "Motivationstarif",
    "connection": SECTIONS["connection"],
    "extension": SECTIONS["extension"],
    "development": SECTIONS["development"],
    "fees": "Gebyrer",
}
RUNNING = ("yearly", "usage", "motivation")
PRICE_KEYS = ("price", "price_with_vat", "printed_with_vat")


@dataclass(frozen=True)
class Price:
    """One price of a sheet, with its place in the sheet and its names in a price list."""

    location: Location  # its first step is a key of GROUPS
    id: str
    name: str
    row: str  # the band, the table's row or the period, where the charge has several prices
    per: str  # the unit that is counted; none for a lump sum
    unit: str  # "kr. pr. m² pr. år"
    priced: Priced
    vat: bool

    @property
    def group(self) -> str:
        return str(self.location[0])

    @property
    def text(self) -> str:
        return f"{self.name}, {self.row}" if self.row else self.name

    @property
    def net(self) -> Decimal:
        return self.priced.net_price

    @property
    def gross(self) -> Decimal:
        return with_vat(self.net) if self.vat else self.net

    @property
    def decimals(self) -> int:
        return 4 if self.per == "kWh" else 2

    @property
    def printed(self) -> Decimal:
        """The price as a price list shows it: with VAT, and rounded."""
        return rounded(self.gross, self.decimals)


@dataclass(frozen=True)
class PriceChange:
    """A price in two sheets. A new price has no `before`, and one that is gone has no `after`."""

    before: Price | None
    after: Price | None

    @property
    def either(self) -> Price:
        """The new price, or the old one if it is gone."""
        return next(price for price in (self.after, self.before) if price)

    @property
    def percent(self) -> Decimal | None:
        if self.before and self.after and self.before.net and self.before.unit == self.after.unit:
            return (self.after.net / self.before.net - 1) * 100
        return None


def prices(sheet: Sheet) -> list[Price]:
    """Every price of the sheet, in the order of GROUPS. A share of an actual cost is no price."""
    listed: list[Price] = []
    for section in SECTIONS:
        for index, charge in enumerate(sheet.charges(section)):
            listed += charge_prices(sheet, (section, index), charge)
    for index, rule in enumerate(sheet.motivation):
        listed += _motivation_prices(index, rule)
    for index, fee in enumerate(sheet.fees):
        if fee.has_price:
            listed.append(_fee_price(index, fee))
    listed = [price for price in listed if price.per != "kr."]
    order = list(GROUPS)
    return sorted(listed, key=lambda price: order.index(price.group))


def _motivation_prices(index: int, rule: Motivation) -> Iterator[Price]:
    per = FACTS[rule.per].unit
    for side, side_name, rate in (("surcharge", "tillæg", rule.surcharge), ("deduction", "fradrag", rule.deduction)):
        if rate and rate.has_price:
            yield Price(
                location=("motivation", index, side),
                id=rule.id,
                name=rule.text,
                row=side_name,
                per=per,
                unit=f"kr. pr. {per} pr. grad",
                priced=rate,
                vat=True,
            )


def _fee_price(index: int, fee: Fee) -> Price:
    per = {"stk.": "", "timer": "time"}.get(fee.unit, fee.unit)
    unit = f"kr. pr. {per}" if per else "kr."
    return Price(
        location=("fees", index), id=fee.id, name=fee.text, row="", per=per, unit=unit, priced=fee, vat=fee.vat
    )


def charge_prices(sheet: Sheet, location: Location, charge: Charge) -> Iterator[Price]:
    """The charge's flat price, or one for each of its periods, bands or table rows."""
    per = describe.priced_unit(sheet, charge)
    unit = f"kr. pr. {per}" if per else "kr."
    if location[0] == "yearly":
        unit += " pr. måned" if charge.every == "month" else " pr. år"

    def price(place: Location, row_name: str, priced: Priced) -> Price:
        return Price(
            location=(*location, *place),
            id=charge.id,
            name=charge.text,
            row=row_name,
            per=per,
            unit=unit,
            priced=priced,
            vat=charge.vat,
        )

    if charge.has_price:
        yield price((), "", charge)
    for index, dated in enumerate(charge.prices):
        yield price(("prices", index), str(dated.period), dated)
    if charge.bands:
        steps = describe.steps([band.up_to for band in charge.bands], per)
        for index, band in enumerate(charge.bands):
            yield price(("bands", index), steps[index], band)
    if charge.table:
        names = describe.table_rows(sheet, charge.table)
        for index, row in enumerate(charge.table.rows):
            yield price(("table", "rows", index), names[index], row)


def compared(before: Sheet, after: Sheet) -> list[PriceChange]:
    """Each new price beside the old one in its place, or else the old charge's last. Then those that are gone."""
    old_prices = prices(before)
    new_prices = prices(after)
    # A location's first two steps lead to the charge. The rest is the place within it, such as its second band.
    old_by_place = {(price.group, price.id, price.location[2:]): price for price in old_prices}
    last_of_charge = {(price.group, price.id): price for price in old_prices}
    changes = []
    for price in new_prices:
        in_same_place = old_by_place.get((price.group, price.id, price.location[2:]))
        changes.append(PriceChange(in_same_place or last_of_charge.get((price.group, price.id)), price))
    kept = {(price.group, price.id) for price in new_prices}
    for price in old_prices:
        if (price.group, price.id) not in kept:
            changes.append(PriceChange(price, None))
    return changes
