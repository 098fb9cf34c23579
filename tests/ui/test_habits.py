"""What holds in every dialog: the wheel, Qt's own Danish, dialogs on dialogs, and typing that is not lost."""

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QDialog, QFileDialog, QLabel, QLineEdit, QSpinBox, QWidget

from fjvdesk.ui.widgets.basics import column, holding, scrolling
from fjvdesk.ui.widgets.editors import TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog


def turn_wheel_over(field):
    window = field.window()
    QTest.wheelEvent(window.windowHandle(), QPointF(field.mapTo(window, field.rect().center())), QPoint(0, -120))


def units():
    box = QComboBox()
    box.addItems(["kWh", "GJ"])
    return box, box.currentText


def copies():
    box = QSpinBox()
    box.setValue(5)
    return box, box.value


@pytest.mark.parametrize("make", [units, copies])
def test_the_wheel_scrolls_past_a_field_until_it_has_the_focus(user, make):
    field, value = make()
    before = value()
    filler = QWidget(minimumHeight=2000)
    first = QLineEdit()
    page = scrolling(holding(column(first, field, filler)))
    dialog = QDialog(user.window)
    dialog.setLayout(column(page))
    dialog.open()
    user.press(Qt.Key.Key_Shift)

    turn_wheel_over(field)

    assert value() == before
    assert first.hasFocus()
    assert page.verticalScrollBar().value() > 0

    page.verticalScrollBar().setValue(0)
    field.setFocus()
    turn_wheel_over(field)

    assert value() != before


def test_qts_file_dialog_speaks_danish(user):
    dialog = QFileDialog(user.window, options=QFileDialog.Option.DontUseNativeDialog)

    texts = {label.text().replace("&", "") for label in dialog.findChildren(QLabel)}

    assert texts == {"Søg i:", "Filnavn:", "Filtype:"}


def ask(parent, title, submit=lambda values: None, then=None):
    dialog = FormDialog(parent, title, Form([Field("name", "Navn", TextEditor())]), submit, then=then)
    dialog.open()
    return dialog


@pytest.mark.parametrize("moment", ["submit", "then"])
def test_a_dialog_outlives_the_one_that_opened_it(user, moment):
    first = ask(user.window, "Første", **{moment: lambda _: ask(first, "Anden")})
    user.settle()

    user.click("Gem")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    assert user.front.windowTitle() == "Anden"
    user.click("Gem")
    assert not user.in_dialog


def test_esc_asks_before_typing_is_lost(user):
    ask(user.window, "Kunde")
    user.settle()
    user.fill("Navn", "Åse")

    user.press(Qt.Key.Key_Escape)
    user.click("Skriv videre")
    assert user.field("Navn").text() == "Åse"

    user.front.close()
    user.settle()
    user.click("Luk uden at gemme")
    assert not user.in_dialog
