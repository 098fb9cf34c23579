"""The fields that can be typed for one row of a register although the file has no column for them."""

import re

from fjvdesk.exchange.titles import ImportField
from fjvdesk.office.importing.flow import Opened
from fjvdesk.office.importing.register.fields import OWNER
from fjvdesk.office.importing.register.register_import import REGISTER

_MOVE_DAYS = ("since", "moved_out")
# Numbers and amounts are not among these, since their columns decide how every row of the file is read.
_WHEN_NAMED = ("name", "until", "mounted", "removed", "unit", "site_postcode", "site_town")


def lacking_fields(opened: Opened, number: int, message: str) -> list[ImportField]:
    """The fields to offer for that row: a move's days, those that the message names, and those typed already."""
    if opened.kind is not REGISTER:
        return []
    offered = []
    for field in opened.fields:
        if field.key in opened.layout.columns:
            continue
        if field.key in _MOVE_DAYS or (number, field.key) in opened.supplied or _is_asked_for(field, message):
            offered.append(field)
    return offered


def _is_asked_for(field: ImportField, message: str) -> bool:
    if field.key not in _WHEN_NAMED and not field.key.startswith(OWNER):
        return False
    return bool(re.search(rf"\b{re.escape(field.title)}\b", message))
