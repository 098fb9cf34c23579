"""What the tables share: exact numbers as integers, periods, and being append-only."""

from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy import BigInteger, Dialect, TypeDecorator
from sqlmodel import Field, SQLModel

from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period

APPEND_ONLY: dict[str, Any] = {"info": {"append_only": True}}
"""As `__table_args__`, this gives a table triggers that refuse UPDATE and DELETE."""
WITHOUT_ROWID: dict[str, Any] = {"sqlite_with_rowid": False}
"""Keeps small rows in the order of a key of several columns, which saves an index."""


class Exact(TypeDecorator[Decimal]):
    """A decimal in millionths. SQLite would otherwise keep it as a float."""

    impl = BigInteger
    cache_ok = True
    decimals = 6

    @classmethod
    def stored(cls, value: Decimal) -> int:
        return int(rounded(Decimal(value), cls.decimals).scaleb(cls.decimals))

    @classmethod
    def loaded(cls, value: int) -> Decimal:
        return Decimal(value).scaleb(-cls.decimals)

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> int | None:
        return None if value is None else self.stored(value)

    def process_result_value(self, value: Any, dialect: Dialect) -> Decimal | None:
        return None if value is None else self.loaded(value)


class Money(Exact):
    """Kroner in øre."""

    cache_ok = True
    decimals = 2


class BaseTable(SQLModel):
    # Table models never validate, so building their validators would only slow the start.
    model_config = {"defer_build": True}


class RowWithId(BaseTable):
    id: int = Field(default=None, primary_key=True)


class DatedRow(RowWithId):
    first_day: date
    last_day: date | None = None

    @property
    def period(self) -> Period:
        return Period.of(self.first_day, self.last_day)
