"""The least that a Python program could do for the same job. `figures.py` times these beside fjvdesk.

window              Qt and sqlmodel are imported, and a table is shown
window FILE         fjvdesk itself on FILE, until its list has rows
import CSV DB       a readings file is split and inserted, unchecked
platypus N DIR      N simple two-page statements are drawn with reportlab's layout engine
canvas N DIR        the same, placed by hand on the canvas
"""

import csv
import os
import sqlite3
import sys
from pathlib import Path

SENTENCE = "Restbeløbet trækkes sammen med årets første rate. Ring til kontoret, hvis noget i opgørelsen er uklart."
BARS = [20 + 3 * (month % 12 - 6) ** 2 % 70 for month in range(24)]


def window(file=None):
    from PySide6.QtWidgets import QApplication, QTableView, QTableWidget

    def leave_once_filled(*_):
        while True:
            QApplication.processEvents()
            tables = [each for each in QApplication.allWidgets() if isinstance(each, QTableView) and each.isVisible()]
            if any(table.model().rowCount() >= 20 for table in tables):
                os._exit(0)

    if file:
        from fjvdesk.cli import main

        QApplication.exec = leave_once_filled
        sys.exit(main([file]) or 1)
    from sqlmodel import create_engine

    create_engine("sqlite://").connect()
    kept = QApplication([]), QTableWidget(50, 4)
    kept[1].show()
    leave_once_filled()


def readings(source, target):
    def values(meter, day, energy, _unit, *others):
        return meter, "-".join(day.split(".")[::-1]), *(int(text.replace(",", "")) for text in (energy, *others))

    with Path(source).open(encoding="utf-8-sig", newline="") as file, sqlite3.connect(target) as database:
        file.readline()
        database.execute("CREATE TABLE r (meter, day, energy, volume, e8, e9, PRIMARY KEY (meter, day))")
        database.executemany(
            "INSERT INTO r VALUES (?,?,?,?,?,?)", (values(*row) for row in csv.reader(file, delimiter=";"))
        )


def statements(count, folder):
    """Each statement's file and its twelve rows."""
    import font_source_sans_pro
    from reportlab.pdfbase.pdfmetrics import registerFont
    from reportlab.pdfbase.ttfonts import TTFont

    registerFont(TTFont("Text", Path(font_source_sans_pro.__file__).parent / "files" / "SourceSansPro-Regular.ttf"))
    for n in range(int(count)):
        yield (
            f"{folder}/{n}.pdf",
            [[f"Årets bidrag {line}", f"{n},{line}00", "515,00", f"{n * line},25"] for line in range(12)],
        )


def platypus(count, folder):
    from reportlab import platypus as flow
    from reportlab.graphics import shapes
    from reportlab.lib.styles import ParagraphStyle

    style = ParagraphStyle("text", fontName="Text", leading=13)
    cells = [("FONT", (0, 0), (-1, -1), "Text"), ("ALIGN", (1, 0), (-1, -1), "RIGHT")]
    for path, rows in statements(count, folder):
        story = []
        bars = shapes.Drawing(400, 100, *(shapes.Rect(16 * at, 0, 12, height) for at, height in enumerate(BARS)))
        for last in (flow.PageBreak(), bars):
            story += [*(flow.Paragraph(SENTENCE, style) for _ in range(3)), flow.Table(rows, style=cells), last]
        flow.SimpleDocTemplate(path).build(story)


def canvas(count, folder):
    from reportlab.pdfgen.canvas import Canvas

    for path, rows in statements(count, folder):
        page = Canvas(path)
        for bars in ([], BARS):
            page.setFont("Text", 10)
            for at, cells in enumerate([*[[SENTENCE]] * 3, *rows]):
                page.drawString(70, 760 - 16 * at, cells[0])
                for x, figure in zip((340, 430, 520), cells[1:], strict=False):
                    page.drawRightString(x, 760 - 16 * at, figure)
            for at, height in enumerate(bars):
                page.rect(70 + 16 * at, 300, 12, height, fill=1)
            page.showPage()
        page.save()


if __name__ == "__main__":
    {"window": window, "import": readings, "platypus": platypus, "canvas": canvas}[sys.argv[1]](*sys.argv[2:])
