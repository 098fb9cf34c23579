"""Meters, their readings, and what stands in for readings."""

from datetime import date
from decimal import Decimal

from sqlmodel import Field

from fjvdesk.core.periods import DAY, Period
from fjvdesk.store.tables.base import WITHOUT_ROWID, BaseTable, DatedRow, Exact, RowWithId


class StoredMeter(RowWithId, table=True):
    """One placing of a meter. A meter that is mounted again gets a new row."""

    __tablename__ = "meter"
    number: str = Field(index=True)
    installation_id: int = Field(foreign_key="installation.id", index=True)
    unit: str
    mounted: date | None = None  # the day of its first reading; none when it was there before this file began
    removed: date | None = None  # the day of its last reading
    remote: bool = True

    @property
    def period(self) -> Period:
        """The days that it measures. The day of a change belongs to the old meter."""
        return Period.of(self.mounted + DAY if self.mounted else None, self.removed)


class StoredReading(BaseTable, table=True):
    """A reading as the display shows it, with energy in the meter's unit."""

    __tablename__ = "reading"
    __table_args__ = WITHOUT_ROWID
    meter_id: int = Field(foreign_key="meter.id", primary_key=True)
    day: date = Field(primary_key=True)
    energy: Decimal = Field(sa_type=Exact)
    volume: Decimal | None = Field(default=None, sa_type=Exact)
    e8: Decimal | None = Field(default=None, sa_type=Exact)
    e9: Decimal | None = Field(default=None, sa_type=Exact)
    estimated: bool = False
    import_id: int | None = None


class StoredRollover(RowWithId, table=True):
    """A meter's register has passed its highest figure and begun again from zero."""

    __tablename__ = "rollover"
    meter_id: int = Field(foreign_key="meter.id", index=True)
    day: date  # of the first reading after the register began again
    counter: str = "energy"  # the register
    size: Decimal = Field(sa_type=Exact)


class StoredEstimate(DatedRow, table=True):
    """Use that replaces a failed meter's, or that of all meters when it names none."""

    __tablename__ = "estimate"
    installation_id: int = Field(foreign_key="installation.id", index=True)
    meter_id: int | None = Field(default=None, foreign_key="meter.id")
    kwh: Decimal = Field(sa_type=Exact)
    volume: Decimal | None = Field(default=None, sa_type=Exact)
    reason: str = ""


BY_CHOICE = ("rebuild", "removed")
"""The reasons for an outage that a sheet may let its yearly charges rest for."""


class StoredOutage(DatedRow, table=True):
    """Days without a meter and without heat, on which the fixed charges run on."""

    __tablename__ = "outage"
    installation_id: int = Field(foreign_key="installation.id", index=True)
    reason: str  # "arrears", "rebuild", "removed" or "not_mounted"


class GivenTemperatures(DatedRow, table=True):
    """Means entered by hand. They hold for the statements that end within their period."""

    __tablename__ = "given_temperatures"
    installation_id: int = Field(foreign_key="installation.id", index=True)
    supply: Decimal | None = Field(default=None, sa_type=Exact)
    returned: Decimal | None = Field(default=None, sa_type=Exact)


class EarlierUse(BaseTable, table=True):
    """A heating year's use from before the readings begin."""

    __tablename__ = "earlier_use"
    installation_id: int = Field(foreign_key="installation.id", primary_key=True)
    year: int = Field(primary_key=True)
    kwh: Decimal = Field(sa_type=Exact)
    volume: Decimal | None = Field(default=None, sa_type=Exact)
