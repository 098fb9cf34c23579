"""Every price of a sheet in one flat list: for changing them, comparing two sheets, and printing."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.core.models import Location
from fjvdesk.core.money import rounded, with_vat
from fjvdesk.tariff import describe
from fjvdesk.tariff.charge import Charge, Priced
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.sheet import SECTIONS, Sheet

GROUPS: dict[str, str] = {
    **{key: SECTIONS[key] for key in ("yearly", "usage")},
    "motivation": "Motivationstarif",
    **{key: SECTIONS[key] for key in ("connection", "extension", "development")},
    "fees": "Gebyrer",
}
RUNNING = ("yearly", "usage", "motivation")
PRICE_KEYS = ("price", "price_with_vat", "printed_with_vat")


@dataclass(frozen=True)
class Price:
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
        """With VAT, as a price list shows it."""
        return rounded(self.gross, self.decimals)


@dataclass(frozen=True)
class PriceChange:
    before: Price | None
    after: Price | None

    @property
    def either(self) -> Price:
        return next(price for price in (self.after, self.before) if price)

    @property
    def percent(self) -> Decimal | None:
        if self.before and self.after and self.before.net and self.before.unit == self.after.unit:
            return (self.after.net / self.before.net - 1) * 100
        return None


def prices(sheet: Sheet) -> list[Price]:
    """In the order of GROUPS. A share of an actual cost is no price."""
    found: list[Price] = []
    for section in SECTIONS:
        for index, charge in enumerate(sheet.charges(section)):
            found += charge_prices(sheet, (section, index), charge)
    for index, rule in enumerate(sheet.motivation):
        per = FACTS[rule.per].unit
        for key, row, rate in (("surcharge", "tillæg", rule.surcharge), ("deduction", "fradrag", rule.deduction)):
            if rate and rate.has_price:
                at = ("motivation", index, key)
                found.append(Price(at, rule.id, rule.text, row, per, f"kr. pr. {per} pr. grad", rate, True))
    for index, fee in enumerate(sheet.fees):
        if fee.has_price:
            per = {"stk.": "", "timer": "time"}.get(fee.unit, fee.unit)
            found.append(
                Price(("fees", index), fee.id, fee.text, "", per, f"kr. pr. {per}" if per else "kr.", fee, fee.vat)
            )
    order = list(GROUPS)
    return sorted((price for price in found if price.per != "kr."), key=lambda price: order.index(price.group))


def charge_prices(sheet: Sheet, at: Location, charge: Charge) -> Iterator[Price]:
    per = describe.priced_unit(sheet, charge)
    every = (" pr. måned" if charge.every == "month" else " pr. år") if at[0] == "yearly" else ""
    unit = f"kr. pr. {per}{every}" if per else f"kr.{every}"
    rows: list[tuple[Location, str, Priced]] = [((), "", charge)] if charge.has_price else []
    rows += [(("prices", index), str(each.period), each) for index, each in enumerate(charge.prices)]
    if charge.bands:
        steps = describe.steps([band.up_to for band in charge.bands], per)
        rows += [(("bands", index), steps[index], band) for index, band in enumerate(charge.bands)]
    if charge.table:
        names = describe.table_rows(sheet, charge.table)
        rows += [(("table", "rows", index), names[index], row) for index, row in enumerate(charge.table.rows)]
    for inside, name, priced in rows:
        yield Price((*at, *inside), charge.id, charge.text, name, per, unit, priced, charge.vat)


def compared(before: Sheet, after: Sheet) -> list[PriceChange]:
    """Each new price beside the old one in its place, or else the old charge's last. Then those that are gone."""
    old = prices(before)
    placed = {(price.group, price.id, price.location[2:]): price for price in old}
    last = {(price.group, price.id): price for price in old}
    new = prices(after)
    changes = [
        PriceChange(placed.get((each.group, each.id, each.location[2:]), last.get((each.group, each.id))), each)
        for each in new
    ]
    kept = {(price.group, price.id) for price in new}
    return changes + [PriceChange(price, None) for price in old if (price.group, price.id) not in kept]
