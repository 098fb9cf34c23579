"""Which rates and statements were sent together as one collected bill."""

from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable


class CollectedPart(BaseTable, table=True):
    """A bill that is enclosed in a collected bill, which asks for its money."""

    __tablename__ = "collected_part"
    number: int = Field(foreign_key="document.number", primary_key=True)
    cover: int = Field(foreign_key="document.number", index=True)
