"""Denmark's postal towns. The list is from about 2017, so it suggests a town and never refuses a postcode."""

import csv
from collections.abc import Mapping
from functools import cache

from fjvdesk.core.resources import bundled


@cache
def postal_towns() -> Mapping[str, str]:
    """The towns by their postcodes."""
    with bundled("resources", "postcodes.csv").open(encoding="utf-8", newline="") as file:
        return {row["postcode"]: row["town"] for row in csv.DictReader(file)}
