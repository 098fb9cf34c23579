"""What each import did, so that it can be taken back, and what it noticed about the meters."""

from datetime import date, datetime

from sqlalchemy import DateTime
from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable, RowWithId


class StoredImport(RowWithId, table=True):
    __tablename__ = "import_run"
    kind: str
    file: str
    at: datetime = Field(sa_type=DateTime)
    user: str
    added: int = 0
    changed: int = 0
    last_document: int  # only those with higher numbers can rest on it
    taken_back: date | None = None


class ImportStep(RowWithId, table=True):
    """Rows that an import added to one table, or one row that it changed."""

    __tablename__ = "import_step"
    import_id: int = Field(foreign_key="import_run.id", index=True)
    table_name: str
    keys: str  # JSON: the added rows' ids and references by column, or the changed row's primary key
    before: str = ""  # JSON: the changed columns
    after: str = ""
    customer_id: int | None = Field(default=None, index=True)  # set when `before` and `after` tell of a person


class LooseReading(BaseTable, table=True):
    """A reading taken away from midnight at a file's end. The next file may hold a nearer one."""

    __tablename__ = "loose_reading"
    import_id: int = Field(foreign_key="import_run.id", primary_key=True)
    meter_id: int = Field(foreign_key="meter.id", primary_key=True, index=True)
    day: date = Field(primary_key=True)
    off: int  # seconds from midnight


class MeterWarning(RowWithId, table=True):
    __tablename__ = "meter_warning"
    import_id: int = Field(foreign_key="import_run.id", index=True)
    installation_id: int = Field(foreign_key="installation.id", index=True)
    day: date
    kind: str  # "leak", "fault", "use" or "temperature"
    text: str
    seen: bool = False
