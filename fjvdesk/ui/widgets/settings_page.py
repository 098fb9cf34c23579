"""A page of Indstillinger that edits one kind of settings."""

from collections.abc import Iterable

from PySide6.QtWidgets import QWidget

from fjvdesk.core.models import validated
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import column, holding, scrolling
from fjvdesk.ui.widgets.form import Field, Form, Values

_WIDEST = 860


class SettingsPage(Page):
    """A form for one kind of settings. Its fields have the settings' keys, unless `shown` and `edited` map them."""

    def __init__(self, desk: Desk, kind: type[Settings], items: Iterable[Field | str | QWidget]) -> None:
        super().__init__(desk)
        self.before = desk.read(Books.settings, kind)
        self.form = Form(items, self.shown())
        sheet = holding(column(self.form, None))
        sheet.setMaximumWidth(_WIDEST)
        self.setLayout(column(scrolling(sheet)))

    def shown(self) -> Values:
        """The values that the form begins with."""
        return self.before.model_dump()

    def edited(self) -> Settings:
        """The settings with what the form now holds. Refuses what is wrong."""
        return validated(type(self.before), self.before.model_dump() | self.form.values())
