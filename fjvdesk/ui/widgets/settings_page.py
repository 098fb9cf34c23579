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


class SettingsPage(Page):
    """Fields are keyed as the settings are, unless a subclass maps them in `shown` and `edited`."""

    def __init__(self, desk: Desk, kind: type[Settings], items: Iterable[Field | str | QWidget]) -> None:
        super().__init__(desk)
        self.before = desk.read(Books.settings, kind)
        self.form = Form(items, self.shown())
        self.setLayout(column(scrolling(holding(column(self.form, None)))))

    def shown(self) -> Values:
        return self.before.model_dump()

    def edited(self) -> Settings:
        return validated(type(self.before), self.before.model_dump() | self.form.values())
