"""Price-rise notices: who must be told by when, and the letters."""

from datetime import date

from PySide6.QtWidgets import QTabWidget

from fjvdesk.billing.price_rise import LEADS
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office import documents, sheets
from fjvdesk.office.tariffs import notices
from fjvdesk.office.tariffs.notices import Notice, Notices
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.assumed import show_assumed
from fjvdesk.ui.tariffs.what_if import left_out_table
from fjvdesk.ui.widgets.basics import Item, button, column, confirm, guarded, label
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor, LinesEditor
from fjvdesk.ui.widgets.form import Field, Form
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table


class NoticesDialog(PanelDialog):
    def __init__(self, desk: Desk, days: list[date]) -> None:
        super().__init__(desk, "Varsel om prisstigning")
        self.found = Notices(days[0])
        self.day = ChoiceEditor({day: danish.long_day(day) for day in days})
        self.day.set_value(desk.read(notices.likely_day, days))
        self.form = Form([Field("day", "Prisændring", self.day), Field("reason", "Begrundelse", LinesEditor(2), True)])
        columns: list[Column[Notice]] = [
            Column("Adresse", lambda each: each.site.street, stretch=True),
            Column("Kunde", lambda each: each.name, stretch=True),
            Column("Pr. måned, kr.", lambda each: each.rise.a_month, 2),
            Column("Fast, %", lambda each: each.rise.part("yearly").percent, 1),
            Column("Forbrug, %", lambda each: each.rise.part("usage").percent, 1),
            Column("Varsel", lambda each: LEADS[each.lead]),
            Column("Senest", lambda each: each.last_day),
            Column("Udstedt nr.", lambda each: each.number),
        ]
        self.table = Table(
            "Varsler", columns, empty="Ingen kunders priser stiger den dag.", key=lambda each: each.site.id, sort=0
        )
        self.table.model.tone = lambda each: "bad" if each.number is None and each.last_day < desk.today else None
        self.table.on_activate(lambda _: self._preview())
        self.blocked, self.tabs = left_out_table("Kan ikke beregnes"), QTabWidget(documentMode=True)
        self.tabs.addTab(self.table, "Varsler")
        self.tabs.addTab(self.blocked, "Kan ikke beregnes")
        self.summary, self.late = label(), label(role="bad")
        self.show_one, self.reprint = (
            button("&Vis brevet", self._preview),
            button("Udskriv de udstedte &igen …", self._reprint),
        )
        self.issue = button("&Udsted varsler …", self._ask, primary=True)
        above = column(self.form, self.tabs)
        above.setStretch(1, 1)
        content: list[Item] = [above, self.summary, self.late]
        self.arrange(content, [self.show_one, self.reprint, None, self.issue], 1000, 620)
        self.day.changed.connect(guarded(self, self.calculate))

    def calculate(self) -> None:
        day = self.day.value()
        self.found = Notices(day)
        try:
            self.found = self.desk.work("Beregner", lambda at: at.read(notices.notices, day), changes=False)
        finally:
            self._show()

    def _show(self) -> None:
        found = self.found
        self.table.set_rows(found.due)
        self.table.view.selectRow(0)
        self.blocked.set_rows(found.blocked)
        self.tabs.setTabText(1, f"Kan ikke beregnes ({danish.number(len(found.blocked))})")
        self.summary.setText(found.summary)
        self.late.setText(self._lateness())
        self.late.setVisible(bool(self.late.text()))
        self.issue.setEnabled(bool(found.waiting))
        self.show_one.setEnabled(bool(found.due))
        self.reprint.setVisible(len(found.waiting) < len(found.due))

    def _lateness(self) -> str:
        if not (late := self.found.late(self.desk.today)):
            return ""
        counted = danish.count(len(late), "kunde", "kunder")
        earliest = danish.day(self.found.earliest(self.desk.today))
        return f"Fristen er overskredet for {counted}. Med varsel i dag kan stigningen tidligst gælde fra {earliest}."

    def _reason(self) -> str | None:
        try:
            return str(self.form.values()["reason"])
        except Refused as refused:
            self.form.show_problems(refused.problems, focus=True)
            return None

    def _preview(self) -> None:
        if (chosen := self.table.current) is None:
            return
        if chosen.number:
            preview(self.desk, self.desk.read(documents.load, chosen.number))
        elif reason := self._reason():
            day = self.found.day
            preview(
                self.desk, *self.desk.read(lambda books: list(notices.notice_letters(books, day, [chosen], reason)))
            )

    def _reprint(self) -> None:
        numbers = [each.number for each in self.found.due if each.number]
        letters = self.desk.work(
            "Henter breve", lambda at: at.read(lambda books: list(documents.load_all(books, numbers))), changes=False
        )
        preview(self.desk, *letters)

    def _ask(self) -> None:
        if not (reason := self._reason()):
            return
        day = self.found.day

        def issue() -> None:
            letters = self.desk.work("Udsteder varsler", lambda at: at.run(notices.issue_notices, day, reason))
            self.accept()
            preview(self.desk, *letters)

        def ask() -> None:
            counted = danish.count(len(self.found.waiting), "varsel", "varsler")
            text = f"Udsted {counted} om stigningen {danish.long_day(day)}? De får numre og kan ikke ændres bagefter."
            confirm(self, f"{text}\n{self._lateness()}", "Udsted", issue)

        if self.desk.read(sheets.unaccepted):
            show_assumed(self.desk, ask)
        else:
            ask()


def show_notices(desk: Desk) -> None:
    if not (days := desk.read(notices.change_days)):
        raise Refused("Der er ingen prisændring at varsle. Sæt først et takstblad med de nye priser i kraft.")
    dialog = NoticesDialog(desk, days)
    dialog.open()
    dialog.calculate()
