"""A price change as one task: who must be told by when, the new rates, and the letters."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from PySide6.QtWidgets import QTabWidget

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.trials.price_rise import LEADS
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.office.aconto.repricing import Repriced
from fjvdesk.office.ledger import documents
from fjvdesk.office.session import sheets
from fjvdesk.office.tariffs import notices, price_change
from fjvdesk.office.tariffs.notices import Notice, Notices
from fjvdesk.office.tariffs.price_change import PriceChangeTask
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.tariffs.assumed import show_assumed
from fjvdesk.ui.tariffs.in_force import ask_filing_day
from fjvdesk.ui.tariffs.what_if import left_out_table
from fjvdesk.ui.widgets.basics import Item, button, column, confirm, guarded, label
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, LinesEditor
from fjvdesk.ui.widgets.form import Field, Form
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_NOTICE_COLUMNS: list[Column[Notice]] = [
    Column("Adresse", lambda notice: notice.site.street, stretch=True),
    Column("Kunde", lambda notice: notice.name, stretch=True),
    Column("Pr. måned, kr.", lambda notice: notice.rise.a_month, 2),
    Column("Fast, %", lambda notice: notice.rise.part("yearly").percent, 1),
    Column("Forbrug, %", lambda notice: notice.rise.part("usage").percent, 1),
    Column("Varsel", lambda notice: LEADS[notice.lead]),
    Column("Senest", lambda notice: notice.last_day),
    Column("Udstedt nr.", lambda notice: notice.number),
]


def _old_rate(budget: Repriced) -> Rate | None:
    """The first rate that changes, as it was."""
    changed = budget.new_rates.first_changed
    if changed is None:
        return None
    old, _ = changed
    return old


def _new_rate(budget: Repriced) -> Rate | None:
    """The first rate that changes, as it becomes."""
    changed = budget.new_rates.first_changed
    if changed is None:
        return None
    _, new = changed
    return new


def _due(rate: Rate | None) -> date | None:
    return rate.due if rate else None


def _amount(rate: Rate | None) -> Decimal | None:
    return rate.amount if rate else None


_RATE_COLUMNS: list[Column[Repriced]] = [
    Column("Adresse", lambda budget: budget.site.street, stretch=True),
    Column("Kunde", lambda budget: budget.name, stretch=True),
    Column("Budgettet ændres, kr.", lambda budget: budget.change, 2),
    Column("Første nye rate", lambda budget: _due(_new_rate(budget))),
    Column("Hidtil, kr.", lambda budget: _amount(_old_rate(budget)), 2),
    Column("Fremover, kr.", lambda budget: _amount(_new_rate(budget)), 2),
]


def _empty_task(day: date) -> PriceChangeTask:
    return PriceChangeTask(sheet_id=0, filed=None, notices=Notices(day), budgets=[])


class NoticesDialog(PanelDialog):
    def __init__(self, desk: Desk, days: list[date], day: date) -> None:
        super().__init__(desk, "Prisændring: varsel og nye rater")
        self.task = _empty_task(day)
        self.day = ChoiceEditor({day: danish.long_day(day) for day in days})
        self.day.set_value(day)
        self.with_rates = FlagEditor("Lad raterne fra den dag følge de nye priser, og skriv det i brevet")
        self.with_rates.set_value(True)
        self.form = Form(
            [
                Field("day", "Prisændring", self.day),
                Field("reason", "Begrundelse", LinesEditor(2), required=True),
                Field("new_rates", "", self.with_rates),
            ]
        )
        self.table = Table(
            "Varsler",
            _NOTICE_COLUMNS,
            empty="Ingen kunders priser stiger den dag.",
            key=lambda notice: notice.site.id,
            sort=0,
        )
        self.table.model.tone = lambda notice: "bad" if notice.is_late(desk.today) else None
        self.table.on_activate(lambda _: self._preview())
        self.rates = Table("Nye rater", _RATE_COLUMNS, empty="Alle rater bygger allerede på de nye priser.", sort=0)
        self.rates.on_activate(lambda _: self._preview())
        self.blocked = left_out_table("Kan ikke beregnes")
        self.tabs = QTabWidget(documentMode=True)
        self.tables: list[Table[Any]] = [self.table, self.rates, self.blocked]
        for table in self.tables:
            self.tabs.addTab(table, table.name)
        self._late: list[Notice] = []
        self.summary = label()
        self.late = label(role="bad")
        self.unfiled = label("Takstbladet står ikke som anmeldt til Forsyningstilsynet.", "warning")
        self.filing = button("&Anmeldt …", self._record_filing)
        self.show_one = button("&Vis brevet", self._preview)
        self.reprint = button("Udskriv de udstedte &igen …", self._reprint)
        self.issue = button("&Udsted breve …", self._ask, primary=True)
        above = column(self.form, self.tabs)
        above.setStretch(1, 1)
        content: list[Item] = [above, self.summary, self.late, self.unfiled]
        self.arrange(content, [self.show_one, self.reprint, self.filing, None, self.issue], 1000, 640)
        self.day.changed.connect(guarded(self, self.calculate))
        self.with_rates.changed.connect(self._show_buttons)

    @property
    def _budgets(self) -> Sequence[Repriced]:
        """The budgets that will follow the new prices, if the user has left that ticked."""
        return self.task.budgets if self.with_rates.value() else []

    def calculate(self) -> None:
        day = self.day.value()
        self.task = _empty_task(day)
        try:
            self.task = self.desk.work("Beregner", lambda office: office.read(price_change.task, day), changes=False)
        finally:
            self._show()

    def _show(self) -> None:
        notices_due = self.task.notices
        self._late = notices_due.late(self.desk.today)
        self.table.set_rows(notices_due.due)
        self.rates.set_rows(self.task.budgets)
        self.blocked.set_rows(notices_due.blocked)
        for position, table in enumerate(self.tables):
            table.view.selectRow(0)
            self.tabs.setTabText(position, f"{table.name} ({danish.number(len(table.rows))})")
        if self.task.budgets and not notices_due.waiting:
            self.tabs.setCurrentWidget(self.rates)
        self.form.show_field("reason", bool(notices_due.waiting))
        self.form.show_field("new_rates", bool(self.task.budgets))
        self.summary.setText(notices_due.summary)
        self.late.setText(self._lateness())
        self.late.setVisible(bool(self._late))
        self._show_buttons()

    def _show_buttons(self) -> None:
        notices_due = self.task.notices
        self.issue.setEnabled(bool(notices_due.waiting or self._budgets))
        self.show_one.setEnabled(bool(notices_due.due or self._budgets))
        self.reprint.setVisible(len(notices_due.waiting) < len(notices_due.due))
        for widget in (self.unfiled, self.filing):
            widget.setVisible(bool(self.task.sheet_id) and self.task.filed is None)

    def _lateness(self) -> str:
        if not self._late:
            return ""
        counted = danish.count(len(self._late), "kunde", "kunder")
        earliest = danish.day(self.task.notices.earliest(self.desk.today))
        return f"Fristen er overskredet for {counted}. Med varsel i dag kan stigningen tidligst gælde fra {earliest}."

    def _reason(self) -> str | None:
        """The reason to give in the notices. It is empty where none is needed, and None while it is missing."""
        try:
            return str(self.form.values().get("reason", ""))
        except Refused as refused:
            self.form.show_problems(refused.problems, focus=True)
            return None

    def _record_filing(self) -> None:
        ask_filing_day(self.desk, self.task.sheet_id, None, lambda _: self.calculate())

    def _preview(self) -> None:
        selected = self.rates.current if self.tabs.currentWidget() is self.rates else self.table.current
        if selected is None:
            return
        if isinstance(selected, Notice) and selected.number:
            preview(self.desk, self.desk.read(documents.load, selected.number))
            return
        if (reason := self._reason()) is None:
            return
        waiting = [notice for notice in self.task.notices.waiting if notice.site == selected.site]
        budgets = [budget for budget in self._budgets if budget.site == selected.site]
        filings = self.desk.read(price_change.letters, self.task.notices.day, waiting, budgets, reason)
        if not filings:
            raise Refused("Kunden får intet brev, for ingen af de kommende rater ændres.")
        preview(self.desk, *(filing.document for filing in filings))

    def _reprint(self) -> None:
        numbers = [notice.number for notice in self.task.notices.due if notice.number]
        letters = self.desk.work(
            "Henter breve",
            lambda office: office.read(lambda books: list(documents.load_all(books, numbers))),
            changes=False,
        )
        preview(self.desk, *letters)

    def _ask(self) -> None:
        if (reason := self._reason()) is None:
            return
        day = self.task.notices.day
        new_rates = bool(self._budgets)

        def issue() -> None:
            letters = self.desk.work(
                "Udsteder breve", lambda office: office.run(price_change.announce, day, reason, new_rates=new_rates)
            )
            self.accept()
            send_out(self.desk, letters)

        def ask() -> None:
            confirm(self, f"{self._what_happens()}\n{self._lateness()}", "Udsted", issue)

        if self.desk.read(sheets.unaccepted):
            show_assumed(self.desk, ask)
        else:
            ask()

    def _what_happens(self) -> str:
        day = danish.long_day(self.task.notices.day)
        sentences = []
        if waiting := self.task.notices.waiting:
            sentences.append(f"Udsted {danish.count(len(waiting), 'varsel', 'varsler')} om stigningen {day}?")
        if self._budgets:
            count = danish.count(len(self._budgets), "budget", "budgetter")
            change = danish.kroner(total(budget.change for budget in self._budgets))
            sentences.append(f"{count} ændres med i alt {change}, som lægges på raterne fra {day}.")
        sentences.append(f"Hver kunde får ét brev. {danish.once_issued(len(waiting) + len(self._budgets))}")
        return " ".join(sentences)


def show_notices(desk: Desk, day: date | None = None) -> None:
    if not (days := desk.read(notices.change_days)):
        raise Refused("Der er ingen prisændring at varsle. Sæt først et takstblad med de nye priser i kraft.")
    dialog = NoticesDialog(desk, days, day or desk.read(notices.likely_day, days))
    dialog.open()
    dialog.calculate()
