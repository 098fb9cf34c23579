"""A case's price, its letter and its course."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from fjvdesk.billing.aconto.billed_use import priced_unit, reworded
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections.offers import PricedOffer
from fjvdesk.office.connections.stages import CaseEvent
from fjvdesk.ui.counter.notes_view import CaseNotes
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import column, label, set_role
from fjvdesk.ui.widgets.lines import LinesView, Shown
from fjvdesk.ui.widgets.preview import PdfView, preview_issued
from fjvdesk.ui.widgets.table import Column, Table

_PAUSE_MS = 250  # in the typing, before the letter is drawn again


class PricePanel(QWidget):
    def __init__(self, desk: Desk, letter: Callable[[], Document | None]) -> None:
        super().__init__()
        self._letter = letter
        self.figure = label(role="figure")
        self.remark = label(role="muted")
        self.lines = LinesView("Prisen vises her, mens du skriver.")
        self.view = PdfView()
        columns: list[Column[CaseEvent]] = [
            Column("Dato", lambda event: event.day),
            Column("Hændelse", lambda event: event.text, stretch=True),
        ]
        self.course = Table("Forløb", columns, empty="Sagen er ikke gemt endnu.")
        self.course.model.tone = lambda event: "accent" if event.document else None
        self.course.on_activate(lambda event: event.document and preview_issued(desk, event.document))
        self.notes = CaseNotes(desk)
        self.tabs = QTabWidget()
        self.tabs.setDocumentMode(True)
        for title, page in (("Pris", self.lines), ("Brev", self.view), ("Forløb", self.course), ("Noter", self.notes)):
            self.tabs.addTab(page, title)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._draw)
        self.tabs.currentChanged.connect(self._draw)
        layout = column(self.figure, self.remark, self.tabs)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def show_priced(self, priced: PricedOffer) -> None:
        quote = priced.quote
        outlook = priced.outlook
        after = [
            Shown(f"{area.text}, {door or 'hovedadressen'}", None, f"{danish.number(area.m2)} m²")
            for door, area in quote.unit_areas
        ]
        if quote.plot_shares:
            after.append(Shown("Pr. parcel inkl. moms", max(quote.plot_shares), "ligeligt fordelt, højst"))
        if outlook.yearly:
            first = outlook.yearly[0]
            sold_in = priced_unit(first.bill)
            workings = [reworded(first.use.working, sold_in)]
            for unit_year in outlook.yearly:
                for line in unit_year.bill.lines:
                    workings.append(f"{line.text}: {line.working} = {danish.kroner(line.amount)}")
            working = "\n".join(workings)
            quantity, unit = outlook.as_measured
            expected = reworded(f"ved {danish.number(quantity)} {unit}", sold_in)
            after.append(Shown("Varme om året, inkl. moms", outlook.total, expected, working))
        self.lines.show_bill(quote.bill, quote.area, after)
        assumed = "Prisen bygger på antagne værdier." if quote.bill.assumed else ""
        self._say(f"{danish.kroner(quote.bill.total)} inkl. moms", [*quote.warnings, outlook.unknown, assumed])

    def show_agreed(self, name: str, bill: Bill, after: Sequence[Shown]) -> None:
        self.lines.show_bill(bill, None, after)
        self._say(f"{danish.kroner(bill.total)} inkl. moms", [name])

    def show_no_price(self, why: str, *, wrong: bool = False) -> None:
        self.lines.show_bill(None)
        self._say("Ingen pris endnu", [why], wrong=wrong)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the working is shown only for the selected line."""
        super().resizeEvent(event)
        self.lines.table.view.setColumnHidden(1, self.width() < 54 * self.fontMetrics().averageCharWidth())

    def _say(self, figure: str, remarks: Sequence[str], *, wrong: bool = False) -> None:
        self.figure.setText(figure)
        self.remark.setText(" ".join(remark for remark in remarks if remark))
        set_role(self.remark, "bad" if wrong else "muted")
        self._pause.start()

    def _draw(self) -> None:
        self._pause.stop()
        if self.tabs.currentWidget() is self.view:
            try:
                self.view.show_document(self._letter())
            except Refused:  # the remark above says what is lacking
                self.view.show_document(None)
