"""Finansbilag: a period's sums for the accounting system."""

from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.office.bookkeeping import journal, ledger_files
from fjvdesk.office.bookkeeping.journal import AccountSum
from fjvdesk.ui.bookkeeping.file_form import FileFormRow
from fjvdesk.ui.bookkeeping.ledger_files import LedgerFiles
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import button, column, holding, label, row
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor
from fjvdesk.ui.widgets.table import Column, Table

_WIDEST = 520  # so that an amount stands near its name
_COLUMNS: list[Column[AccountSum]] = [
    Column("Konto", lambda account: account.number),
    Column("Navn", lambda account: account.name, stretch=True),
    Column("Debet", lambda account: account.debit or None, 2, summed=True),
    Column("Kredit", lambda account: account.credit or None, 2, summed=True),
]


class JournalPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.first = DayEditor()
        self.last = DayEditor()
        self.only_new = FlagEditor("Kun det, der ikke er eksporteret før")
        self.only_new.set_value(True)
        self.only_new.changed.connect(self.invalidate)
        suggested = desk.read(journal.next_period)
        for editor, name, day in ((self.first, "Fra", suggested.first), (self.last, "Til", suggested.last)):
            editor.set_value(day)
            editor.line.setAccessibleName(name)
            editor.line.editingFinished.connect(self._period_typed)
        self._typed = ""
        self.table = Table("Finansbilag", _COLUMNS, empty="Der er intet at eksportere i perioden.")
        self.summary = label(role="strong")
        self.remarks = label(role="warning")
        self.export = button("&Eksportér …", self._export, primary=True)
        self.file_form = FileFormRow(desk, self.export, sums=True)
        self.earlier = LedgerFiles(desk)
        days = label("Fra", wrap=False), self.first, label("Til", wrap=False), self.last
        top = row(*days, self.only_new, None)
        top.setStretch(top.count() - 1, 1)
        sums = holding(column(label("Summer", "heading"), self.table, self.summary))
        sums.setMaximumWidth(_WIDEST)
        body = row(sums, self.earlier)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        layout = column(top, self.file_form, self.remarks, body)
        layout.setStretch(3, 1)
        self.setLayout(layout)

    def refresh(self) -> None:
        self.file_form.refresh()
        self.earlier.refresh()
        self._typed = self._period_text()
        only_new = self.only_new.value()
        try:
            period = self._period()
            review = self.desk.work(
                "Samler finansbilaget",
                lambda office: office.read(journal.review, period, only_new=only_new),
                changes=False,
            )
        except Refused as refused:
            review = journal.JournalReview(sums=[], balance="", remarks=[str(refused)])
        self.table.set_rows(review.sums)
        self.summary.setText(review.balance)
        self.remarks.setText("\n".join(review.remarks))
        self.remarks.setVisible(bool(review.remarks))
        self.export.setEnabled(bool(review.sums))

    def _period(self) -> Period:
        return Period.of(self.first.value(), self.last.value())

    def _period_text(self) -> str:
        """Both dates as they are typed, to tell whether either has changed."""
        return self.first.line.text() + self.last.line.text()

    def _period_typed(self) -> None:
        if self._typed != self._period_text():
            self.invalidate()

    def _export(self) -> None:
        period = self._period()
        only_new = self.only_new.value()
        self.file_form.save(
            "Eksportér finansbilaget",
            f"Finansbilag {period}",
            lambda office, path, form: office.run(
                ledger_files.hand_over_journal, path, period, form, only_new=only_new
            ),
        )
