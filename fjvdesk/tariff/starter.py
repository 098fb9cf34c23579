"""A first sheet from a few answers, and ids made from texts."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish, periods
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.facts import RESERVED
from fjvdesk.tariff.fee_roles import FEE_ROLES
from fjvdesk.tariff.load import checked
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.write import Data

RATE_COUNTS = range(13)
_LATIN = str.maketrans({"æ": "ae", "ø": "oe", "å": "aa", "²": "2", "³": "3"})


@dataclass(frozen=True)
class Answers:
    utility: str
    first: date
    energy: Decimal
    energy_unit: str = "MWh"
    year_starts: int = 1
    with_vat: bool = False  # how the prices are given
    subscription: Decimal | None = None
    meter: Decimal | None = None
    fixed: Decimal | None = None
    fixed_per: str = "area"
    rates: int = 4


def first_sheet(answers: Answers) -> Sheet:
    if not answers.utility:
        raise Refused("Skriv værkets navn.", field="utility")
    key = "price_with_vat" if answers.with_vat else "price"
    yearly = (
        ("subscription", "Abonnement", None, answers.subscription),
        ("meter_rent", "Målerleje", "meter", answers.meter),
        ("fixed", "Fast bidrag", answers.fixed_per, answers.fixed),
    )
    year = periods.heating_year(periods.year_of(answers.first, answers.year_starts), answers.year_starts)
    data: Data = {
        "utility": answers.utility,
        "source": f"Takstblad {periods.year_name(year)}",
        "valid": {"from": answers.first},
        "year_starts": answers.year_starts,
        "area": plain_area_rule() if answers.fixed and answers.fixed_per == "area" else None,
        "yearly": [
            {"id": name, "text": text, "clause": text, "per": per, key: price}
            for name, text, per, price in yearly
            if price
        ],
        "usage": [
            {"id": "heat", "text": "Varmeforbrug", "clause": "Varmeforbrug", "per": answers.energy_unit}
            | {key: answers.energy}
        ],
        "instalments": {"due": _due_days(answers.rates, answers.year_starts)},
    }
    return checked(data)


def plain_area_rule() -> Data:
    weights = [{"use": ["ancillary"], "factor": Decimal(0)}, {"factor": Decimal(1), "banded": True}]
    return {"text": "Bolig- og erhvervsareal ifølge BBR", "weights": weights}


def new_id(text: str, taken: Collection[str] = ()) -> str:
    """Never one that the program gives a meaning of its own."""
    stem = re.sub(r"[^a-z0-9]+", "_", danish.clean(text).lower().translate(_LATIN)).strip("_")[:40] or "navn"
    candidates = (stem if number == 1 else f"{stem}_{number}" for number in range(1, len(taken) + 3))
    return next(each for each in candidates if each not in taken and each not in RESERVED and each not in FEE_ROLES)


def _due_days(rates: int, year_starts: int) -> list[str]:
    """Spread evenly, from the year's second month where there is room, so that the statement is ready by the first."""
    months = (year_starts - 1 + (rates < 12) + rate * (12 if rates <= 6 else rates) // rates for rate in range(rates))
    return [f"{month % 12 + 1:02}-01" for month in months]
