from decimal import Decimal

from PySide6.QtWidgets import QApplication

from fjvdesk.ui.widgets.table import Column, Table


def shown(qtbot, rows, width=600):
    table = Table("Prøve", [Column("Navn", lambda row: row[0], stretch=True), Column("Saldo", lambda row: row[1], 2)])
    qtbot.addWidget(table)
    table.set_rows(rows)
    table.resize(width, 300)
    table.show()
    return table


def test_the_one_large_amount_among_thousands_is_not_cut(user, qtbot):
    rows = [("Kunde", Decimal(0))] * 5000
    rows[1234] = ("Fabrik", Decimal("-1234567.89"))

    table = shown(qtbot, rows)

    assert table.view.columnWidth(1) > table.fontMetrics().horizontalAdvance("-1.234.567,89") + 10


def test_a_wrapped_row_grows_to_show_its_whole_text(user, qtbot):
    table = shown(qtbot, [("Kort", None), ("Stikledningsbidrag pr. kanalmeter efter opmåling " * 2, None)])
    table.wrap_rows()

    table.resize(260, 300)

    qtbot.waitUntil(lambda: table.view.rowHeight(1) > 2 * table.view.rowHeight(0))


def test_a_copied_name_that_looks_like_a_formula_stays_text(user, qtbot):
    shown(qtbot, [("=SUM(A1)", Decimal("-1200.5"))]).copy(everything=True)

    assert QApplication.clipboard().text() == "Navn\tSaldo\n'=SUM(A1)\t-1.200,50"
