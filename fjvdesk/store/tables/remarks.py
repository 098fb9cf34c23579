"""The office's own notes."""

from sqlmodel import Field

from fjvdesk.store.tables.base import RowWithId


class Remark(RowWithId, table=True):
    """A note on an installation. It is personal data of the customer who paid for it when it was written."""

    installation_id: int = Field(foreign_key="installation.id", index=True)
    customer_id: int | None = Field(default=None, index=True)  # none while nobody pays
    text: str
