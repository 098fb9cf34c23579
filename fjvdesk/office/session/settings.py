"""The settings that every part of the office shares. A part with settings of its own subclasses `Settings`."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, ClassVar

from pydantic import AfterValidator, Field

from fjvdesk.billing.metering.degree_days import HOT_WATER_SHARE, NORMAL_DEGREE_DAYS, NormalYear
from fjvdesk.core.models import Quantity, YamlModel


class Settings(YamlModel):
    """Stored as JSON under `key`. Every field has a default, so a new one needs no migration."""

    key: ClassVar[str]


def digits(count: int, name: str) -> AfterValidator:
    """A check that a text is at most `count` digits. It pads with zeros in front: 123 becomes 00123."""

    def check(text: str) -> str:
        text = text.replace(" ", "")
        if text and not re.fullmatch(f"[0-9]{{1,{count}}}", text):
            raise ValueError(f"{name} består af {count} cifre.")
        return text.zfill(count) if text else ""

    return AfterValidator(check)


def checked_cvr(text: str) -> str:
    """The CVR number as its eight digits; empty stays empty. A wrong one raises ValueError."""
    if not text:
        return text
    from stdnum.dk import cvr  # slow to load, and seldom needed

    if not cvr.is_valid(text):
        raise ValueError(f"»{text}« er ikke et gyldigt CVR-nummer. Kontrollér de otte cifre.")
    return str(cvr.compact(text))


def _fi_creditor(text: str) -> str:
    if text and not text.startswith("8"):
        raise ValueError("FI-kreditornummeret har 8 cifre og begynder med 8. Du får det af banken.")
    return text


class Utility(Settings):
    key: ClassVar[str] = "utility"
    name: str = ""
    address: str = ""
    postcode: str = ""
    town: str = ""
    cvr: Annotated[str, AfterValidator(checked_cvr)] = ""
    phone: str = ""
    email: str = ""
    web: str = ""
    bank_account: str = ""
    fi_creditor: Annotated[str, digits(8, "FI-kreditornummeret"), AfterValidator(_fi_creditor)] = ""
    bs_creditor: Annotated[str, digits(8, "PBS-nummeret")] = ""
    bs_debtor_group: Annotated[str, digits(5, "Debitorgruppen")] = ""


class Stationery(Settings):
    key: ClassVar[str] = "stationery"
    logo: str = ""  # PNG in base64
    window_left_mm: Quantity = Field(default=Decimal(25), ge=10, le=60)
    window_top_mm: Quantity = Field(default=Decimal(53), ge=36, le=90)


class Texts(Settings):
    """The standard texts that the office has reworded."""

    key: ClassVar[str] = "texts"
    reworded: dict[str, str] = Field(default_factory=dict)


def _some_heating(months: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
    if len(months) != 12 or not any(months):
        raise ValueError("Angiv graddage for alle 12 måneder.")
    return months


class Calculation(Settings):
    key: ClassVar[str] = "calculation"
    degree_days: Annotated[tuple[Quantity, ...], AfterValidator(_some_heating)] = NORMAL_DEGREE_DAYS
    hot_water_percent: Quantity = Field(default=HOT_WATER_SHARE * 100, le=100)
    reading_tolerance_days: int = Field(default=0, ge=0, le=3)
    payment_days: int = Field(default=14, ge=1, le=90)  # from an invoice's date to its due date

    @property
    def normal_year(self) -> NormalYear:
        return NormalYear(self.degree_days, self.hot_water_percent / 100)


class Demo(Settings):
    """Set only in an invented utility, which keeps a work date of its own."""

    key: ClassVar[str] = "demo"
    work_date: date | None = None
