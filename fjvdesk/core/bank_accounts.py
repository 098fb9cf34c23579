"""Danish bank accounts, as an office writes them."""

import re
from typing import NamedTuple

_ACCOUNT = re.compile(r"\D*(?:(?<=DK)[0-9]{2})?([0-9]{4})\D*([0-9]{1,10})\D*")


class DanishAccount(NamedTuple):
    registration: str
    number: str


def account_in(text: str) -> DanishAccount | None:
    """The one account that the text names, as in "Reg. 9070 konto 123 4567" or by its IBAN."""
    parts = _ACCOUNT.fullmatch(re.sub("[ .-]", "", text).upper())
    return DanishAccount(parts[1], parts[2]) if parts else None
