"""A priced line that explains itself, and the sum of such lines."""

from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.core.money import ONE, rounded, total, vat_on
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.units import DECIMALS, WATER
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True, slots=True)
class Line:
    charge: str  # the id in the sheet
    group: str  # the sheet's section, or "motivation", "fee", "other", …: what the books sort it under
    text: str
    quantity: Decimal
    unit: str
    price: Decimal
    amount: Decimal
    working: str
    clause: str = ""
    vat: bool = True
    period: Period | None = None
    estimate: bool = False
    assumed: tuple[str, ...] = ()  # the names of the assumed values that it rests on


@dataclass(frozen=True, slots=True)
class Bill:
    lines: tuple[Line, ...] = ()

    @property
    def net(self) -> Decimal:
        return total(line.amount for line in self.lines)

    @property
    def vat_base(self) -> Decimal:
        return total(line.amount for line in self.lines if line.vat)

    @property
    def vat(self) -> Decimal:
        return vat_on(self.vat_base)

    @property
    def total(self) -> Decimal:
        return self.net + self.vat

    @property
    def assumed(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for line in self.lines for name in line.assumed))


def measure(quantity: Decimal, unit: str) -> str:
    """18,100 MWh or 130 m². MWh keep three decimals, so that nobody reads the comma as thousands."""
    decimals = 0 if unit == WATER else DECIMALS.get(unit, 0)
    return f"{danish.number(quantity, at_least=2 if unit == 'kr.' else decimals)} {unit}".rstrip()


def joined(first: str, second: str) -> str:
    """Two notes with a semicolon between them. An empty one is left out."""
    if first and second:
        return f"{first}; {second}"
    return first or second


def free_line(text: str, quantity: Decimal, unit: str, price: Decimal, *, vat: bool = True, clause: str = "") -> Line:
    """Work at cost, or anything else that the office prices itself."""
    working = f"{measure(quantity, unit)} × {danish.price(price)} kr."
    return Line(
        charge="other",
        group="other",
        text=text,
        quantity=quantity,
        unit=unit,
        price=price,
        amount=rounded(quantity * price),
        working=working,
        clause=clause,
        vat=vat,
    )


def fee_line(sheet: Sheet, fee_id: str, quantity: Decimal = ONE, cost: Decimal | None = None) -> Line:
    """One of the sheet's fees. `cost` is the unit price of a fee that goes at cost."""
    fee = sheet.fee(fee_id)
    if fee is None:
        known = danish.listing([other.id for other in sheet.fees]) or "ingen"
        raise Refused(f"Takstbladet har ikke gebyret »{fee_id}«. Det har: {known}.")
    price = cost if fee.at_cost else fee.net_price
    if price is None:
        raise Refused(f"»{fee.text}« betales efter regning. Angiv prisen.", field="cost")
    working = f"{measure(quantity, fee.unit)} × {danish.price(price)} kr."
    return Line(
        charge=fee.id,
        group="fee",
        text=fee.text,
        quantity=quantity,
        unit=fee.unit,
        price=price,
        amount=rounded(quantity * price),
        working=working,
        clause=fee.clause,
        vat=fee.vat,
        assumed=(fee.text,) if fee.assumed else (),
    )
