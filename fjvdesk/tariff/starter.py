"""What any new sheet starts with: the plain area rule, and ids made from texts."""

import re
from collections.abc import Collection
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.tariff.facts import RESERVED
from fjvdesk.tariff.fee_roles import FEE_ROLES
from fjvdesk.tariff.write import Data

_LATIN = str.maketrans({"æ": "ae", "ø": "oe", "å": "aa", "²": "2", "³": "3"})


def plain_area_rule() -> Data:
    weights = [{"use": ["ancillary"], "factor": Decimal(0)}, {"factor": Decimal(1), "banded": True}]
    return {"text": "Bolig- og erhvervsareal ifølge BBR", "weights": weights}


def new_id(text: str, taken: Collection[str] = ()) -> str:
    """Never one that the program gives a meaning of its own."""
    stem = re.sub(r"[^a-z0-9]+", "_", danish.clean(text).lower().translate(_LATIN)).strip("_")[:40] or "navn"
    candidates = (stem if number == 1 else f"{stem}_{number}" for number in range(1, len(taken) + 3))
    return next(each for each in candidates if each not in taken and each not in RESERVED and each not in FEE_ROLES)
