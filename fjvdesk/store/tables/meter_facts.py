"""What is known of a meter as a thing. It goes by the meter's number, so it follows the meter from place to place."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field

from fjvdesk.store.tables import metering  # noqa: F401  (the foreign keys below need its table declared)
from fjvdesk.store.tables.base import BaseTable, DatedRow, Exact, RowWithId


class MeterFacts(BaseTable, table=True):
    __tablename__ = "meter_facts"
    number: str = Field(primary_key=True)
    make: str = ""
    model: str = ""
    year: int | None = None  # of its verification
    lot: str = ""


class StoredMeterTest(RowWithId, table=True):
    """The test of one meter, or of a sample that stands for a whole lot. It has either a number or a lot."""

    __tablename__ = "meter_test"
    number: str = ""
    lot: str = ""
    day: date
    result: str  # a CheckResult
    note: str = ""


class StoredMeterError(DatedRow, table=True):
    """A meter has been proved to count wrongly on these days."""

    __tablename__ = "meter_error"
    number: str = Field(index=True)
    percent: Decimal = Field(sa_type=Exact)  # of the true use; negative where it counted too little
    in_volume: bool = True  # false where only the energy was wrong


class SwappedMeter(RowWithId, table=True):
    """One of two placings that have changed installations. The other has a row of its own."""

    __tablename__ = "swapped_meter"
    meter_id: int = Field(foreign_key="meter.id")
    partner_id: int = Field(foreign_key="meter.id")
    first_day: date
    # The same meter's placings before and after the swapped days, where the swap cut it.
    earlier_id: int | None = Field(default=None, foreign_key="meter.id")
    later_id: int | None = Field(default=None, foreign_key="meter.id")
    start_interpolated: bool = False  # the reading at that cut was made for the swap
    end_interpolated: bool = False
