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
    """An id made from the text: "Målerleje" gives maalerleje, or maalerleje_2 if that is taken.

    It is never one that the program gives a meaning of its own.
    """
    latin = danish.clean(text).lower().translate(_LATIN)
    stem = re.sub(r"[^a-z0-9]+", "_", latin).strip("_")[:40] or "navn"
    candidate = stem
    number = 1
    while candidate in taken or candidate in RESERVED or candidate in FEE_ROLES:
        number += 1
        candidate = f"{stem}_{number}"
    return candidate
