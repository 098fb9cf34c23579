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
    """The given columns, and then the amount before, the amount after and the change."""
    return [
        *first,
        Column("Før, kr.", lambda change: change.before, 2),
        Column("Efter, kr.", lambda change: change.after, 2),
        Column("Ændring, kr.", lambda change: change.amount, 2),
        Column("Ændring, %", lambda change: change.percent, 1),
    ]


def left_out_table(name: str) -> Table[tuple[Site, str]]:
    """A table for the installations that cannot be priced, each with the reason."""
    columns: list[Column[tuple[Site, str]]] = [
        Column("Adresse", lambda left_out: _site(left_out).street),
        Column("Årsag", _reason, stretch=True),
    ]
    return Table(name, columns, empty="Alle kan beregnes.")


def _site(left_out: tuple[Site, str]) -> Site:
    site, _ = left_out
    return site


def _reason(left_out: tuple[Site, str]) -> str:
    _, reason = left_out
    return reason


class WhatIfDialog(PanelDialog):
    def __init__(self, desk: Desk, tried: Version, then: Callable[[int], object]) -> None:
        super().__init__(desk, f"Hvad nu hvis: takstblad {tried.period}")
        self.tried = tried
        self._then = then
        self.outcome: what_if.WhatIf | None = None
        self.break_even: BreakEven | None = None
        self.year = ChoiceEditor(desk.read(what_if.years_to_try))
        self.revenue = NumberEditor("kr. uden moms")
        self.year.box.setAccessibleName("Forbrug fra")
        self.revenue.line.setAccessibleName("Nødvendig indtægt")
        self.revenue.line.setFixedWidth(self.fontMetrics().horizontalAdvance("000.000.000,00") + 16)
        self.figure = label(role="figure", wrap=False)
        self.note = label()
        self.answer = label()
        self.revenues: Table[Revenue] = Table(
            "Indtægt", change_columns(Column("Uden moms", lambda revenue: revenue.text, stretch=True))
        )
        self.revenues.model.bold = lambda revenue: not revenue.group
        self.revenues.view.horizontalHeader().setSectionsClickable(False)
        number: Column[Effect] = Column("Inst.", lambda effect: effect.number)
        self.effects = Table(
            "Hårdest ramt",
            change_columns(
                number, Column("Adresse, årsregning inkl. moms", lambda effect: effect.address, stretch=True)
            ),
        )
        self.effects.on_activate(lambda effect: self._open(effect.installation_id))
        self.left_out = left_out_table("Udeladt")
        self.chart = Chart("Installationer efter årsregningens ændring i %")
        self.left_out.on_activate(lambda left_out: self._open(_site(left_out).id))
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(split((self.revenues, 1), (self.chart, 1), vertical=True), "Indtægt og fordeling")
        self.tabs.addTab(self.effects, "Hårdest ramt")
        self.tabs.addTab(self.left_out, "Udeladt")
        self.use_price = button("&Brug prisen i en kladde", self._use_price)
        self.report = button("&Rapport til bestyrelsen …", self._report, primary=True)
        top = row(self.figure, self.note, label("Forbrug fra", wrap=False), self.year)
        top.setStretch(1, 1)
        revenue_row = row(label("Nødvendig indtægt", "strong", wrap=False), self.revenue, self.answer)
        revenue_row.setStretch(2, 1)
        above = column(top, self.tabs)
        above.setStretch(1, 1)
        self.arrange([above, revenue_row], [self.use_price, None, self.report], 960, 680)
        self.year.changed.connect(guarded(self, self.calculate))
        self.revenue.changed.connect(self._show_break_even)

    def calculate(self) -> None:
        self.outcome = None
        year = self.year.value()
        sheet = self.tried.sheet
        self.figure.clear()
        self.note.setText("Beregningen blev ikke færdig.")
        try:
            self.outcome = self.desk.work(
                "Beregner", lambda office: office.read(what_if.what_if, year, sheet), changes=False
            )
        except Refused as refused:
            self.note.setText(str(refused))
        finally:
            self._show()

    def _show(self) -> None:
        self.tabs.setEnabled(self.outcome is not None)
        self.report.setEnabled(self.outcome is not None)
        self._show_break_even()
        if (result := self.outcome) is None:
            for table in (self.revenues, self.effects, self.left_out):
                table.set_rows([])
            self.chart.begin([])
            return
        comparison = result.comparison
        net = result.comparison.net
        self.figure.setText(f"{signed(net.amount, 0)} kr. ({percent_text(net.percent)})")
        self.note.setText(f"uden moms mod priserne i {year_name(result.year)}. {counts_text(comparison)}")
        if not any(effect.amount for effect in comparison.effects):
            self.note.setText(f"Priserne er de samme som i {year_name(result.year)}. {_TRY_OTHERS}")
        in_all = Revenue(before=net.before, after=net.after, group="", charge="", text="I alt")
        self.revenues.set_rows([*comparison.revenues, in_all])
        self.effects.set_rows(comparison.effects)
        self.left_out.set_rows(result.left_out)
        self.tabs.setTabText(2, f"Udeladt ({danish.number(len(result.left_out))})")
        self.chart.begin([name for name, _ in comparison.spread()], unit="installationer")
        self.chart.bars(("", [Decimal(count) for _, count in comparison.spread()], "accent"))

    def _show_break_even(self) -> None:
        self.break_even = None
        text = "Skriv årets budget, så findes den energipris, der giver balance."
        try:
            if self.outcome and (revenue := self.revenue.value()) is not None:
                self.break_even = self.outcome.comparison.break_even(revenue)
                text = break_even_text(self.break_even)
                if self.outcome.left_out:
                    text += " De udeladte installationer er ikke med."
        except Refused as refused:
            text = str(refused)
        self.answer.setText(text)
        self.use_price.setEnabled(self.break_even is not None)

    def _use_price(self) -> None:
        if self.break_even:
            sheet_id = self.desk.run(versions.save_draft, self.break_even.sheet, self.tried.id)
            self.tried = self.desk.read(versions.version, sheet_id)
            self._then(sheet_id)
            self.desk.say("Kladden har fået den nye energipris.")
            self.calculate()

    def _report(self) -> None:
        if self.outcome:
            preview(self.desk, self.desk.read(papers.board_report, self.outcome, self.break_even))

    def _open(self, installation_id: int) -> None:
        self.accept()
        self.desk.go(Place("register", installation_id))


def show_what_if(desk: Desk, tried: Version, then: Callable[[int], object]) -> None:
    """Prices a year's real use under the version `tried`. `then` gets the id of a draft with the break-even price."""
    dialog = WhatIfDialog(desk, tried, then)
    dialog.open()
    dialog.calculate()
