"""Månedsbesked under Afregning: the month's use for each remotely read customer, and sending it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.periods import add_months
from fjvdesk.letters.correspondence.month import month_name
from fjvdesk.letters.passages.use_chart import in_unit
from fjvdesk.office.correspondence import monthly
from fjvdesk.office.correspondence.monthly import HeatingSeason, MonthRow
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.kept import Kept
from fjvdesk.ui.page import Page
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_MONTHS_OFFERED = 24
_EMPTY = "Ingen installation var fjernaflæst ved månedens slutning. Det angiver du på den enkelte måler."


def _shown(line: MonthRow, kwh: Decimal | None) -> Decimal | None:
    """A figure in the unit of the customer's letter."""
    return None if line.use is None or kwh is None else in_unit(kwh, line.use.unit)


def _state(line: MonthRow) -> str:
    if line.number:
        return f"Udstedt som nr. {line.number}"
    return line.obstacle or "Klar"


def _columns(decimals: int) -> list[Column[MonthRow]]:
    return [
        Column("Inst.", lambda line: line.site.number),
        Column("Adresse", lambda line: line.site.street),
        Column("Kunde", lambda line: line.name),
        Column("Forbrug", lambda line: _shown(line, line.use.kwh if line.use else None), decimals),
        Column("Sidste år", lambda line: _shown(line, line.use.last_year if line.use else None), decimals),
        Column("Budget", lambda line: _shown(line, line.use.budgeted if line.use else None), decimals),
        Column("Enhed", lambda line: line.use.unit if line.use else None),
        Column("Retur, °C", lambda line: line.use.returned if line.use else None, 1),
        Column("Status", _state, stretch=True),
    ]


class MonthPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.month = ChoiceEditor({})
        self.month.set_accessible_name("Måned")
        self.month.box.setMinimumContentsLength(14)
        self.month.changed.connect(self.invalidate)
        self.table = Table("Månedsbeskeder", _columns(0), empty=_EMPTY, key=lambda line: line.site.id)
        self.table.model.tone = lambda line: "warning" if line.obstacle and not line.number else None
        self.table.on_activate(self._open)
        self.send = button("Udsted", self._ask_to_issue, primary=True)
        self.send.setEnabled(False)
        self.summary = label(role="strong")
        self.season = label(role="muted")
        top = row(
            label("Måned", wrap=False),
            self.month,
            self.send,
            None,
            row_button(self.table, "&Vis besked …", self._show_letter, lambda line: line.use or line.number),
            row_button(self.table, "Udsted på &ny …", self._again, lambda line: line.use and line.number),
            row_button(self.table, "Vis &aflæsninger", self._show_readings),
        )
        bottom = row(column(self.summary, self.season), button("Fyrings&sæson …", self._edit_season))
        bottom.setStretch(0, 1)
        self.setLayout(column(top, self.table, bottom))
        self._issuing = False
        self._rows = Kept(desk, "Beregner månedens forbrug", monthly.listed_rows, monthly.listed_again)

    def freshen(self) -> None:
        """Waits while letters are issued or a dialog is open, or each step of sending would recalculate the month."""
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QDialog):
            dialog.finished.connect(self._freshen_soon, Qt.ConnectionType.UniqueConnection)
        elif not self._issuing:
            super().freshen()

    def _freshen_soon(self) -> None:
        QTimer.singleShot(0, self, self.freshen)

    def refresh(self) -> None:
        desk = self.desk
        latest = monthly.last_ended_month(desk.today)
        months = [add_months(latest, -back) for back in range(_MONTHS_OFFERED)]
        self.month.set_choices({month: month_name(month).capitalize() for month in months})
        month = self.month.value()
        self.season.setText(_about_season(desk.read(Books.settings, HeatingSeason), month))
        self._show([])  # a cancelled calculation must not leave another month's rows
        self._show(self._rows.result(month))

    def go(self, place: Place) -> None:
        self.month.set_value(monthly.last_ended_month(self.desk.today))

    def _show(self, lines: Sequence[MonthRow]) -> None:
        decimals = 2 if any(line.use and line.use.unit == "GJ" for line in lines) else 0
        if self.table.model.columns[3].decimals != decimals:
            self.table.set_columns(_columns(decimals))
        self.table.caption = month_name(self.month.value()).capitalize()
        self.table.set_rows(sorted(lines, key=lambda line: bool(line.number or not line.obstacle)))
        ready = sum(line.ready for line in lines)
        issued = sum(line.number is not None for line in lines)
        blocked = len(lines) - ready - issued
        self.send.setText(f"&Udsted {danish.count(ready, 'besked', 'beskeder')} …")
        self.send.setEnabled(bool(ready))
        self.summary.setText(
            joined(
                " ",
                f"{danish.number(ready)} er klar, og {danish.number(issued)} er udstedt.",
                f"{danish.number(blocked)} kan ikke laves endnu og står øverst." if blocked else "",
            )
        )

    def _open(self, line: MonthRow) -> None:
        if line.use or line.number:
            self._show_letter(line)
        else:
            self._show_readings(line)

    def _show_letter(self, line: MonthRow) -> None:
        preview(self.desk, *self.desk.read(monthly.letter_to, self.month.value(), line.site.id))

    def _show_readings(self, line: MonthRow) -> None:
        self.desk.go(Place("register", line.site.id, "readings"))

    def _ask_to_issue(self) -> None:
        desk = self.desk
        month = self.month.value()
        count = danish.count(sum(line.ready for line in self.table.model.all_rows), "besked", "beskeder")

        def issue() -> None:
            self._issuing = True
            try:
                send_out(desk, desk.work("Udsteder beskeder", lambda office: office.run(monthly.issue_month, month)))
            finally:
                self._issuing = False
                self._freshen_soon()

        text = f"Udsted {count} om forbruget i {month_name(month)}? Bagefter ser du, hvordan de bliver sendt."
        with_assumed_settled(desk, lambda: confirm(self, text, "Udsted", issue))

    def _again(self, line: MonthRow) -> None:
        desk = self.desk
        month = self.month.value()

        def issue() -> None:
            send_out(desk, desk.run(monthly.issue_again, month, line.site.id))

        draft = desk.read(monthly.letter_to, month, line.site.id, anew=True)
        preview(desk, *draft, proceed=("Udsted på &ny", issue))

    def _edit_season(self) -> None:
        desk = self.desk
        months = {number: name.capitalize() for number, name in enumerate(danish.MONTHS, 1)}
        hint = "Slå det fra, hvis kunderne får beskeden fra jeres forbrugerportal."
        fields = [
            Field("first_month", "Første måned", ChoiceEditor(months)),
            Field("last_month", "Sidste måned", ChoiceEditor(months)),
            Field("remind", "", FlagEditor("Mind om månedsbeskeden på huskelisten"), hint=hint),
        ]
        form = Form(fields, desk.read(Books.settings, HeatingSeason).model_dump())

        def save(values: Values) -> None:
            desk.run(monthly.save_season, HeatingSeason(**values))

        intro = "Kunder med fjernaflæst måler skal have besked om deres forbrug hver måned i fyringssæsonen."
        FormDialog(desk.window, "Fyringssæson", form, save, intro=intro).open()


def _about_season(season: HeatingSeason, month: date) -> str:
    if season.holds(month):
        return f"Fyringssæsonen er {season}. I de måneder skal kunder med fjernaflæst måler have besked."
    return f"Fyringssæsonen er {season}, så beskeden for denne måned er frivillig."
