"""Beside the editor: the standard house or a real customer priced under the sheet, and what the checks say."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.trials.comparison import AmountChange
from fjvdesk.billing.trials.standard_house import standard_house, standard_house_if_known
from fjvdesk.core import danish
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.reports.what_if import percent_text, signed
from fjvdesk.office.tariffs import what_if
from fjvdesk.office.tariffs.houses import standard_houses
from fjvdesk.tariff.outline import Outline
from fjvdesk.tariff.review import SheetReview
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.theme import Tone, colour
from fjvdesk.ui.widgets.basics import column, label
from fjvdesk.ui.widgets.editors import PickEditor
from fjvdesk.ui.widgets.lines import LinesView

_PAUSE_MS = 150  # a customer is read from the file, so not on every key


class TrialPanel(QWidget):
    def __init__(self, desk: Desk, before: Sheet | None) -> None:
        """The first standard house is shown line by line, and held against what it pays under `before`."""
        super().__init__()
        self.desk = desk
        self.house, *self._other_houses = desk.read(standard_houses)
        self.before = standard_house_if_known(before, self.house) if before else None
        self.others = label(role="muted")
        self.sheet: Sheet | None = None
        self.customer = PickEditor(desk.read(what_if.installations), "Prøv en kunde: skriv navn eller adresse")
        self.customer.line.setAccessibleName("Prøv en kunde")
        self.customer.line.setClearButtonEnabled(True)
        self.about = label(role="muted")
        self.total = label(role="figure")
        self.change = label()
        self.lines = LinesView()
        self.lines.table.view.setColumnHidden(1, True)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._price)
        self.customer.changed.connect(self._pause.start)
        layout = column(self.customer, self.about, self.total, self.change, self.lines, self.others)
        layout.setSpacing(3)
        layout.setStretch(4, 1)
        self.setLayout(layout)

    def show_sheet(self, sheet: Sheet | None) -> None:
        self.sheet = sheet
        if sheet and self.customer.line.text():
            self._pause.start()
        else:
            self._price()

    def _price(self) -> None:
        self.others.setText(self._other_prices())
        try:
            before, bill = self._bills()
        except Refused as refused:
            self.total.setText("–")
            self.change.setText(str(refused))
            self.lines.show_bill(None)
            return
        self.total.setText(danish.kroner(bill.total))
        self.change.setText(_change_text(AmountChange(before.total, bill.total)) if before else "")
        self.lines.show_bill(bill)

    def _bills(self) -> tuple[Bill | None, Bill]:
        """The bill to compare with, if any, and the bill under the edited sheet."""
        self.about.setText("" if self.customer.line.text() else f"{self.house.title}, et år inkl. moms")
        if self.sheet is None:
            raise Refused("Prisen vises, når takstbladet er uden fejl.")
        if (installation_id := self.customer.value()) is not None:
            year, before, after = self.desk.read(what_if.one_installation, installation_id, self.sheet)
            self.about.setText(f"Forbruget i {year_name(year)} til disse priser, inkl. moms")
            return before, after
        return self.before, standard_house(self.sheet, self.house)

    def _other_prices(self) -> str:
        if self.sheet is None or self.customer.line.text():
            return ""
        lines = []
        for house in self._other_houses:
            if bill := standard_house_if_known(self.sheet, house):
                lines.append(f"{house.title}: {danish.kroner(bill.total)}")
        return "\n".join(lines)


def _change_text(change: AmountChange) -> str:
    if not change.amount:
        return "Samme pris som før"
    percent = f" ({percent_text(change.percent)})" if change.percent else ""
    return f"{signed(change.amount)} kr.{percent} mod før {danish.kroner(change.before)}"


class Findings(QListWidget):
    """Errors, warnings and assumed values. Choosing one leads to its place."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Kontrol")
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setMinimumHeight(50)
        self.itemActivated.connect(self._choose)
        self.itemClicked.connect(self._choose)

    def show_review(self, review: SheetReview, outline: Outline) -> None:
        self.clear()
        for problem in review.errors:
            self._add(
                f"Fejl under »{outline.title(outline.page_of(problem.field))}«: {problem.message}", "bad", problem.field
            )
        for problem in review.warnings:
            self._add(f"Advarsel: {problem.message}", "warning", problem.field)
        for problem in review.assumed:
            self._add(f"Antaget: {problem.message}", "muted", problem.field)
        if not self.count():
            self._add("Ingen fejl eller advarsler.", "good", "")

    def _add(self, text: str, tone: Tone, path: str) -> None:
        item = QListWidgetItem(text, self)
        item.setForeground(colour(tone))
        item.setData(Qt.ItemDataRole.UserRole, path)

    def _choose(self, item: QListWidgetItem) -> None:
        if path := item.data(Qt.ItemDataRole.UserRole):
            self.chosen.emit(path)
