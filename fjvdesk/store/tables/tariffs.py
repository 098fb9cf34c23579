"""Work on a sheet that is not yet a valid sheet."""

from sqlmodel import Field

from fjvdesk.store.tables.base import BaseTable


class UnfinishedDraft(BaseTable, table=True):
    """What the editor held when a draft was saved with errors. The draft's own text is its last state without."""

    __tablename__ = "unfinished_draft"
    sheet_id: int = Field(foreign_key="sheet.id", primary_key=True)
    content: str  # JSON
