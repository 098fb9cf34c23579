"""How the office makes its offers."""

from typing import ClassVar

from pydantic import Field

from fjvdesk.office.session.settings import Settings


class Offers(Settings):
    key: ClassVar[str] = "offers"
    valid_days: int = Field(default=30, ge=1, le=365)
    warn_days: int = Field(default=7, ge=0, le=90)  # before an offer lapses
