"""Printing through the preview, on Qt's PDF printer with faults put in."""

import ctypes
import sys
from datetime import date
from io import BytesIO
from unittest.mock import Mock

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QSize, Qt, qWarning
from PySide6.QtGui import QImage, QPageRanges, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from fjvdesk.letters.model.blocks import PageBreak, Text
from fjvdesk.letters.model.document import Document, Receiver
from fjvdesk.letters.render.pdf import render
from fjvdesk.ui.printing import ink, job, windows_queue
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.printer import print_letters, print_pdf
from fjvdesk.ui.widgets.work import ProgressDialog
from tests.support.town import pdf_pages


def letter(number, name, page_count):
    blocks = (Text("Kære kunde"), *(PageBreak(), Text("Mere")) * (page_count - 1))
    return Document("invoice", "Faktura", date(2027, 1, 15), blocks, receiver=Receiver(name), number=number)


LETTERS = [letter(1, "Ane", 1), letter(2, "Bo", 3), letter(3, "Cai", 2)]


class Tray:
    """Answers the print dialog, and notes which pages are drawn, counted from 1."""

    def __init__(self, monkeypatch, path):
        self.path = path
        self.drawn = []
        self.ranges = ""
        inked_parts = ink.inked_parts

        def answer(dialog):
            self.drawn.clear()
            dialog.printer().setOutputFileName(str(path))
            dialog.printer().setPageRanges(QPageRanges.fromString(self.ranges))
            return 1

        def noted(document, page):
            self.drawn.append(page + 1)
            return inked_parts(document, page)

        monkeypatch.setattr(ink, "DPI", 30)
        monkeypatch.setattr(ink, "inked_parts", noted)
        monkeypatch.setattr(QPrintDialog, "exec", answer)

    def inked(self):
        return [bool(page.images) for page in PdfReader(self.path).pages]


@pytest.fixture
def tray(user, office, monkeypatch, tmp_path):
    user.open(office)
    return Tray(monkeypatch, tmp_path / "printer.pdf")


def test_ranges_hold_and_a_run_can_begin_at_a_letter(user, tray):
    preview(user.window.desk, *LETTERS)
    tray.ranges = "1-2,5-6"
    user.click("Udskriv")
    assert (tray.drawn, len(tray.inked())) == ([1, 2, 5, 6], 4)
    assert "Sendt til printeren: 2 breve" in user.text()  # Bo's lacks two pages

    tray.ranges = ""
    user.fill("Udskriv fra brev", "2 af 3 · Bo")
    user.look("preview-from-letter")
    assert user.flaws() == []
    user.click("Udskriv")
    assert tray.drawn == [2, 3, 4, 5, 6]

    tray.ranges = "1"
    user.click("Udskriv")
    assert "ingen sider at udskrive" in user.text()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows shows a print dialog of its own")
def test_the_real_dialog_prints_every_page(user, office, tmp_path):
    preview(user.open(office), *LETTERS[:2])

    user.print_to(tmp_path / "ud.pdf")

    assert [bool(page.images) for page in PdfReader(tmp_path / "ud.pdf").pages] == [True] * 4


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere the print dialog opens without a printer")
def test_windows_without_a_printer_says_so(user, office):
    if QPrinterInfo.availablePrinterNames():
        pytest.skip("this PC has a printer")
    preview(user.open(office), *LETTERS[:2])

    user.click("Udskriv")

    assert "Windows har ingen printer" in user.text()


def test_blank_backs_are_only_for_a_printer_that_prints_both_sides(user, tray, monkeypatch):
    asked = []
    monkeypatch.setattr(QPrinter, "setDuplex", lambda _, mode: asked.append(mode))
    monkeypatch.setattr(QPrinter, "duplex", lambda _: asked[-1])
    preview(user.window.desk, *LETTERS)
    user.click("Udskriv")
    assert (asked, tray.inked()) == ([QPrinter.DuplexMode.DuplexLongSide], [True] * 6)

    monkeypatch.setattr(QPrinterInfo, "supportedDuplexModes", lambda _: list(QPrinter.DuplexMode))
    user.click("Udskriv")
    assert tray.inked() == [True, False, True, True, True, False, True, True]

    user.fill("På begge sider af arket", False)
    user.click("Udskriv")
    assert (asked[-1], tray.inked()) == (QPrinter.DuplexMode.DuplexNone, [True] * 6)


def test_the_setting_decides_whether_a_print_file_has_blank_backs(user, tray, tmp_path):
    def saved():
        preview(user.window.desk, *LETTERS)
        user.will_pick(tmp_path / "alle.pdf")
        user.click("Gem som PDF")
        user.click("Luk")
        return len(pdf_pages(tmp_path / "alle.pdf")), PdfReader(tmp_path / "alle.pdf").viewer_preferences.duplex

    assert saved() == (8, "/DuplexFlipLongEdge")
    user.menu("Indstillinger")
    user.tab("Udskrift")
    user.look("printing-settings")
    user.fill("Udskriv på begge sider af arket", False)
    user.click("Gem")
    assert saved() == (6, "/Simplex")


def test_a_failure_says_how_far_it_got_and_the_rest_can_be_printed(user, tray, monkeypatch):
    printed = []
    new_page = QPrinter.newPage
    monkeypatch.setattr(QPrinter, "newPage", lambda printer: tray.drawn != [1, 2, 3, 4, 5] and new_page(printer))

    print_letters(user.window.desk, LETTERS, printed=printed.extend)

    user.look("printer-failed")
    assert "taget imod 4 af 6 sider. Det sidste hele brev var 2 af 3 · Bo · nr. 2." in user.text()
    assert printed == []
    user.click("Udskriv resten")
    assert (tray.drawn, printed, user.in_dialog) == ([5, 6], LETTERS, False)


@pytest.mark.parametrize("told_by", ["result", "log"])
def test_a_job_that_cannot_be_closed_counts_as_not_printed(user, tray, monkeypatch, told_by):
    end = QPainter.end

    def failing(painter):
        end(painter)
        if told_by == "log":
            qWarning("QWin32PrintEngine::end: EndDoc failed")
        return told_by == "log"

    monkeypatch.setattr(QPainter, "end", failing)
    printed = []

    print_letters(user.window.desk, LETTERS[:1], printed=printed.extend)

    assert (printed, "ikke sikkert, at noget er udskrevet" in user.text()) == ([], True)


@pytest.mark.parametrize("pages_drawn", [2, 6])
def test_cancelling_leaves_nothing_printed(user, tray, monkeypatch, pages_drawn):
    report = ProgressDialog.report

    def cancelling(dialog, text, done, total):
        if (text, done) == ("Udskriver", pages_drawn):
            dialog.reject()
        report(dialog, text, done, total)

    monkeypatch.setattr(ProgressDialog, "report", cancelling)
    printed = []

    print_letters(user.window.desk, LETTERS, printed=printed.extend)

    assert (len(tray.drawn), printed, tray.path.exists()) == (pages_drawn, [], False)
    assert "annulleret og trukket tilbage" in user.text()


def test_on_windows_only_the_cancelled_job_is_deleted_from_the_queue():
    jobs = (windows_queue._Job * 2)()
    jobs[0].id, jobs[0].document = 7, "Referat"
    jobs[1].id, jobs[1].document = 8, "3 breve (a1b2c3)"
    spooler = Mock()

    def list_jobs(_printer, _first, _most, _level, room, _size, needed, count):
        needed._obj.value = ctypes.sizeof(jobs)
        if room is not None:
            ctypes.memmove(room, jobs, ctypes.sizeof(jobs))
            count._obj.value = len(jobs)
        return room is not None

    spooler.EnumJobsW = list_jobs

    assert not windows_queue._delete(spooler, "Kontor", "Faktura (000000)")
    assert windows_queue._delete(spooler, "Kontor", "3 breve (a1b2c3)")
    assert [call.args[1:] for call in spooler.SetJobW.call_args_list] == [(8, 0, None, 5)]
    assert spooler.ClosePrinter.call_count == 2


def test_a_wide_list_is_printed_on_its_side(user, tray):
    canvas = Canvas(BytesIO(), landscape(A4))
    canvas.drawString(700, 500, "Saldo")

    print_pdf(user.window, canvas.getpdfdata(), "Liste")

    (page,) = PdfReader(tray.path).pages
    assert (round(page.mediabox.width), len(page.images)) == (842, 1)


def test_the_parts_are_opaque_and_together_are_the_whole_page(qapp):
    size = QSize(2480, 3508)
    whole = QImage(size, QImage.Format.Format_RGB32)
    whole.fill(Qt.GlobalColor.white)
    pieced = whole.copy()
    with job.opened(render(LETTERS[0])) as document:
        parts = list(ink.inked_parts(document, 0))
        with QPainter(whole) as painter:
            painter.drawImage(0, 0, document.render(0, size))
    with QPainter(pieced) as painter:
        for place, picture in parts:
            painter.drawImage(place, picture)

    assert pieced == whole
    assert not any(picture.hasAlphaChannel() for _, picture in parts)
    assert sum(picture.sizeInBytes() for _, picture in parts) < whole.sizeInBytes() / 10
