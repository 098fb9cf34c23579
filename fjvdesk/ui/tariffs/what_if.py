"""What if: a year's real use under a sheet, and the energy price that meets a given revenue."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from PySide6.QtWidgets import QTabWidget

from fjvdesk.billing.trials.comparison import AmountChange, BreakEven, Effect, Revenue
from fjvdesk.core import danish
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.reports.what_if import break_even_text, counts_text, percent_text, signed
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.tariffs import papers, versions, what_if
from fjvdesk.office.tariffs.versions import Version
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, guarded, label, row, split
from fjvdesk.ui.widgets.chart import Chart
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

C = TypeVar("C", bound=AmountChange)
_TRY_OTHERS = "Lav en kladde med andre priser, eller skriv den nødvendige indtægt nederst."


def change_columns(*first: Column[C]) -> list[Column[C]]:
    return [
        *first,
        Column("Før, kr.", lambda each: each.before, 2),
        Column("Efter, kr.", lambda each: each.after, 2),
        Column("Ændring, kr.", lambda each: each.amount, 2),
        Column("Ændring, %", lambda each: each.percent, 1),
    ]


def left_out_table(name: str) -> Table[tuple[Site, str]]:
    columns: list[Column[tuple[Site, str]]] = [
        Column("Adresse", lambda each: each[0].street),
        Column("Årsag", lambda each: each[1], stretch=True),
    ]
    return Table(name, columns, empty="Alle kan beregnes.")


class WhatIfDialog(PanelDialog):
    def __init__(self, desk: Desk, tried: Version, then: Callable[[int], object]) -> None:
        super().__init__(desk, f"Hvad nu hvis: takstblad {tried.period}")
        self.tried, self._then = tried, then
        self.outcome: what_if.WhatIf | None = None
        self.even: BreakEven | None = None
        self.year, self.revenue = ChoiceEditor(desk.read(what_if.years_to_try)), NumberEditor("kr. uden moms")
        self.year.box.setAccessibleName("Forbrug fra")
        self.revenue.line.setAccessibleName("Nødvendig indtægt")
        self.revenue.line.setFixedWidth(self.fontMetrics().horizontalAdvance("000.000.000,00") + 16)
        self.figure, self.note, self.answer = label(role="figure", wrap=False), label(), label()
        self.revenues: Table[Revenue] = Table(
            "Indtægt", change_columns(Column("Uden moms", lambda each: each.text, stretch=True))
        )
        self.revenues.model.bold = lambda each: not each.group
        self.revenues.view.horizontalHeader().setSectionsClickable(False)
        number: Column[Effect] = Column("Inst.", lambda each: each.number)
        self.effects = Table(
            "Hårdest ramt",
            change_columns(number, Column("Adresse, årsregning inkl. moms", lambda each: each.address, stretch=True)),
        )
        self.effects.on_activate(lambda each: self._open(each.installation_id))
        self.left_out, self.chart = left_out_table("Udeladt"), Chart("Installationer efter årsregningens ændring i %")
        self.left_out.on_activate(lambda each: self._open(each[0].id))
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(split((self.revenues, 1), (self.chart, 1), vertical=True), "Indtægt og fordeling")
        self.tabs.addTab(self.effects, "Hårdest ramt")
        self.tabs.addTab(self.left_out, "Udeladt")
        self.use_price = button("&Brug prisen i en kladde", self._use_price)
        self.report = button("&Rapport til bestyrelsen …", self._report, primary=True)
        top = row(self.figure, self.note, label("Forbrug fra", wrap=False), self.year)
        top.setStretch(1, 1)
        even = row(label("Nødvendig indtægt", "strong", wrap=False), self.revenue, self.answer)
        even.setStretch(2, 1)
        above = column(top, self.tabs)
        above.setStretch(1, 1)
        self.arrange([above, even], [self.use_price, None, self.report], 960, 680)
        self.year.changed.connect(guarded(self, self.calculate))
        self.revenue.changed.connect(self._break_even)

    def calculate(self) -> None:
        self.outcome = None
        year, sheet = self.year.value(), self.tried.sheet
        self.figure.clear()
        self.note.setText("Beregningen blev ikke færdig.")
        try:
            self.outcome = self.desk.work("Beregner", lambda at: at.read(what_if.what_if, year, sheet), changes=False)
        except Refused as refused:
            self.note.setText(str(refused))
        finally:
            self._show()

    def _show(self) -> None:
        self.tabs.setEnabled(self.outcome is not None)
        self.report.setEnabled(self.outcome is not None)
        self._break_even()
        if (result := self.outcome) is None:
            for table in (self.revenues, self.effects, self.left_out):
                table.set_rows([])
            self.chart.begin([])
            return
        comparison, net = result.comparison, result.comparison.net
        self.figure.setText(f"{signed(net.amount, 0)} kr. ({percent_text(net.percent)})")
        self.note.setText(f"uden moms mod priserne i {year_name(result.year)}. {counts_text(comparison)}")
        if not any(each.amount for each in comparison.effects):
            self.note.setText(f"Priserne er de samme som i {year_name(result.year)}. {_TRY_OTHERS}")
        self.revenues.set_rows([*comparison.revenues, Revenue(net.before, net.after, "", "", "I alt")])
        self.effects.set_rows(comparison.effects)
        self.left_out.set_rows(result.left_out)
        self.tabs.setTabText(2, f"Udeladt ({danish.number(len(result.left_out))})")
        self.chart.begin([name for name, _ in comparison.spread()])
        self.chart.bars(("", [Decimal(count) for _, count in comparison.spread()], "accent"))

    def _break_even(self) -> None:
        self.even, text = None, "Skriv årets budget, så findes den energipris, der giver balance."
        try:
            if self.outcome and (revenue := self.revenue.value()) is not None:
                self.even = self.outcome.comparison.break_even(revenue)
                text = break_even_text(self.even)
                text += " De udeladte installationer er ikke med." if self.outcome.left_out else ""
        except Refused as refused:
            text = str(refused)
        self.answer.setText(text)
        self.use_price.setEnabled(self.even is not None)

    def _use_price(self) -> None:
        if self.even:
            sheet_id = self.desk.run(versions.save_draft, self.even.sheet, self.tried.id)
            self.tried = self.desk.read(versions.version, sheet_id)
            self._then(sheet_id)
            self.desk.say("Kladden har fået den nye energipris.")
            self.calculate()

    def _report(self) -> None:
        if self.outcome:
            preview(self.desk, self.desk.read(papers.board_report, self.outcome, self.even))

    def _open(self, installation_id: int) -> None:
        self.accept()
        self.desk.go(Place("register", installation_id))


def show_what_if(desk: Desk, tried: Version, then: Callable[[int], object]) -> None:
    """`then` gets the id of a draft that the break-even price is saved in."""
    dialog = WhatIfDialog(desk, tried, then)
    dialog.open()
    dialog.calculate()
