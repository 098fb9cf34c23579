"""Printing as the user meets it: choosing a printer, hearing how far it got, and going on from a letter."""

import sys
from collections.abc import Callable, Sequence
from itertools import accumulate

from PySide6.QtGui import QPageLayout, QPageRanges, QPageSize
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.pdf import render_pile
from fjvdesk.office.output import printing
from fjvdesk.office.output.settings import is_duplex
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.printing import job
from fjvdesk.ui.printing.job import Ending, Outcome, Side
from fjvdesk.ui.widgets.basics import tell, top_window
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

Printed = Callable[[list[Document]], object]
"""Hears of letters whose pages have all reached the printer. A run that stops and goes on calls it again."""

_TITLES = {Ending.FAILED: "Printeren stoppede", Ending.CANCELLED: "Udskriften er annulleret"}
_NO_PRINTER = (
    "Windows har ingen printer. Tilføj en under Printere og scannere i Windows' indstillinger, "
    "eller gem som PDF, og udskriv filen på en anden computer."
)


def print_letters(desk: Desk, letters: Sequence[Document], *, printed: Printed | None = None) -> None:
    """Asks for a printer and prints the letters, each on sheets of its own."""
    PrintRun(desk, letters, printed).start(duplex=desk.read(is_duplex))


def print_pdf(parent: QWidget, pdf: bytes, title: str) -> None:
    """Asks for a printer and prints a list or a report, upright or on its side as its first page is."""
    with job.opened(pdf) as document:
        printer = _printer_for(document)
        if not _ask(parent, printer, document):
            return
        pages = _in_ranges(range(document.pageCount()), printer.pageRanges())
        _refuse_no_pages(pages)
        outcome = job.send(parent, printer, document, pages, title)
    if outcome.ending is not Ending.SENT:
        tell(parent, _how_far(outcome, len(pages)), _TITLES[outcome.ending])


class PrintRun:
    """Letters on their way to a printer. Pages are numbered as they are on the screen, without blank backs."""

    def __init__(self, desk: Desk, letters: Sequence[Document], printed: Printed | None = None) -> None:
        self.desk = desk
        self.letters = letters
        self._printed = printed
        if len(letters) == 1:
            self.title = letters[0].title
            self.pile = render_pile(letters, self.title, author=letters[0].sender.name)
        else:
            self.title = danish.count(len(letters), "brev", "breve")
            self.pile = desk.work(
                "Samler brevene", lambda office: printing.pile(letters, len(letters), office.progress), changes=False
            )
        self._first_pages = [0, *accumulate(self.pile.page_counts)]

    def names(self) -> dict[int, str]:
        """By its place in the run: each letter as it is known in the printer's tray."""
        names = {}
        for place, letter in enumerate(self.letters):
            receiver = joined(", ", letter.receiver.name, *letter.receiver.address[:1]) if letter.receiver else ""
            number = f"nr. {letter.number}" if letter.number else ""
            names[place] = joined(" · ", f"{place + 1} af {len(self.letters)}", receiver or letter.title, number)
        return names

    def start(self, *, first: int = 0, duplex: bool, earlier: QPrinter | None = None) -> None:
        """Prints from the letter at that place. The printer and the pages chosen `earlier` are proposed again."""
        with job.opened(self.pile.pdf) as document:
            printer = _printer_for(document, earlier)
            printer.setDuplex(QPrinter.DuplexMode.DuplexLongSide if duplex else QPrinter.DuplexMode.DuplexNone)
            if not _ask(self.desk.window, printer, document):
                return
            sides, ends = self._sides(first, printer)
            _refuse_no_pages(sides)
            outcome = job.send(self.desk.window, printer, document, sides, self.title)
        if outcome.ending is Ending.SENT:
            self._report(list(ends), printer)
        elif len(ends) == 1 or (outcome.withdrawn and _is_file(printer)):
            tell(self.desk.window, _how_far(outcome, len(sides)), _TITLES[outcome.ending])
        else:
            self._offer_the_rest(outcome, ends, printer, duplex)

    def _pages_of(self, place: int) -> range:
        return range(self._first_pages[place], self._first_pages[place + 1])

    def _sides(self, first: int, printer: QPrinter) -> tuple[list[Side], dict[int, int]]:
        """What to print, and by each letter's place how many sides have gone when it has."""
        duplex = _prints_both_sides(printer)
        ranges = printer.pageRanges()
        sides: list[Side] = []
        ends = {}
        for place in range(first, len(self.letters)):
            if pages := _in_ranges(self._pages_of(place), ranges):
                if duplex and len(sides) % 2:
                    sides.append(None)
                sides += pages
                ends[place] = len(sides)
        return sides, ends

    def _report(self, places: Sequence[int], printer: QPrinter) -> None:
        """Tells of the letters that were printed. One that the chosen pages cut through is not among them."""
        ranges = printer.pageRanges()
        whole = []
        for place in places:
            pages = self._pages_of(place)
            if len(_in_ranges(pages, ranges)) == len(pages):
                whole.append(self.letters[place])
        if whole and self._printed:
            self._printed(whole)

    def _offer_the_rest(self, outcome: Outcome, ends: dict[int, int], printer: QPrinter, duplex: bool) -> None:
        """Asks which letter to go on from. Only the tray shows what came out, so none counts as printed till then."""
        names = self.names()
        sent = [place for place, end in ends.items() if end <= outcome.sides_taken]
        proposed = 0 if outcome.withdrawn else len(sent)
        choices = ChoiceEditor({place: names[place] for place in ends})
        hint = "Se i printerens bakke, og vælg det første brev, der mangler. Brevene før det regnes for udskrevet."
        form = Form([Field("first", "Fortsæt fra brev", choices, hint=hint)], {"first": list(ends)[proposed]})
        intro = _how_far(outcome, max(ends.values()))
        if sent and not outcome.withdrawn:
            intro += f" Det sidste hele brev var {names[sent[-1]]}."

        def go_on(values: Values) -> None:
            self._report([place for place in ends if place < values["first"]], printer)
            self.start(first=values["first"], duplex=duplex, earlier=printer)

        title = _TITLES[outcome.ending]
        FormDialog(
            self.desk.window, title, form, dict, verb="Udskriv resten", changes=False, intro=intro, then=go_on
        ).open()


def _printer_for(document: QPdfDocument, earlier: QPrinter | None = None) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    if earlier:
        printer.setPrinterName(earlier.printerName())
        printer.setPrintRange(earlier.printRange())
        printer.setPageRanges(earlier.pageRanges())
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    size = document.pagePointSize(0)
    if size.width() > size.height():
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
    else:
        printer.setPageOrientation(QPageLayout.Orientation.Portrait)
    return printer


def _ask(parent: QWidget, printer: QPrinter, document: QPdfDocument) -> bool:
    dialog = QPrintDialog(printer, top_window(parent))
    dialog.setMinMax(1, document.pageCount())
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    if not accepted and sys.platform == "win32" and _is_file(printer):
        raise Refused(_NO_PRINTER)  # Qt has then fallen back on PDF, for which it shows no dialog there
    return accepted


def _is_file(printer: QPrinter) -> bool:
    return printer.outputFormat() == QPrinter.OutputFormat.PdfFormat


def _prints_both_sides(printer: QPrinter) -> bool:
    """Whether it will: the choice in the printer's own dialog counts, and not every printer can."""
    one_side = QPrinter.DuplexMode.DuplexNone
    is_able = any(mode != one_side for mode in QPrinterInfo(printer).supportedDuplexModes())
    return is_able and printer.duplex() != one_side


def _in_ranges(pages: range, ranges: QPageRanges) -> list[int]:
    return [page for page in pages if ranges.isEmpty() or ranges.contains(page + 1)]


def _refuse_no_pages(sides: Sequence[Side]) -> None:
    if not sides:
        raise Refused("Der er ingen sider at udskrive blandt dem, du har valgt. Vælg andre sider.")


def _how_far(outcome: Outcome, side_count: int) -> str:
    taken = f"{danish.number(outcome.sides_taken)} af {danish.count(side_count, 'side', 'sider')}"
    if outcome.ending is Ending.FAILED and outcome.sides_taken:
        return f"Printeren meldte fejl, da den havde taget imod {taken}."
    if outcome.ending is Ending.FAILED:
        return "Printeren meldte fejl, og det er ikke sikkert, at noget er udskrevet."
    if outcome.withdrawn:
        return "Udskriften er annulleret og trukket tilbage. Sider, som printeren var begyndt på, kan være kommet ud."
    return f"Udskriften er standset, men {taken} kunne ikke trækkes tilbage. Slet dem i printerens kø."
