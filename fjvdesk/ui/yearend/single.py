"""One installation's statements, from the property page."""

from PySide6.QtWidgets import QDialog

from fjvdesk.office.yearend import review
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, fit, guarded, holding, label, row, scrolling, top_window
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.yearend import detail


class StatementDialog(QDialog):
    def __init__(self, desk: Desk, installation_id: int) -> None:
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.installation_id = installation_id
        self.year = ChoiceEditor(desk.read(review.years))
        self.year.box.setAccessibleName("Varmeår")
        self.year.set_value(desk.read(review.year_to_settle))
        self.table = detail.statements_table([detail.STATE, detail.PERIOD, detail.NAME, *detail.AMOUNTS])
        self.table.view.empty = "Installationen fik ikke varme i det år. Vælg et andet."
        self.table.setFixedHeight(self.fontMetrics().height() * 6 + 10)
        self.detail = detail.StatementDetail(desk)
        self.detail.lines.setMinimumHeight(200)
        self.detail.follow(self.table)
        self.detail.leaving.connect(self.reject)
        content = scrolling(holding(column(self.table, self.detail)))
        layout = column(
            row(label("Varmeår", wrap=False), self.year, None), content, row(None, button("Luk", self.reject))
        )
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        self.setWindowTitle("Opgørelse")
        self.year.changed.connect(guarded(self, self.refresh))
        desk.changed.connect(self.refresh)
        self.finished.connect(self._close)
        fit(self, 820, 660)
        self.refresh()
        self.table.setFocus()

    def refresh(self) -> None:
        year = self.year.value()
        self.detail.year = year
        self.table.set_rows(self.desk.read(review.review_year, year, [self.installation_id]).rows)
        if self.table.current is None and self.table.rows:
            self.table.view.selectRow(0)
        self.detail.show_row(year, self.table.current)

    def _close(self) -> None:
        self.desk.changed.disconnect(self.refresh)
        self.deleteLater()


def show_statement(desk: Desk, installation_id: int) -> None:
    StatementDialog(desk, installation_id).open()
