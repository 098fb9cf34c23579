"""The card that says how things stand with a customer. It is on their own page, and on that of their property."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel

from fjvdesk.core import danish
from fjvdesk.office.counter.glance import Glance
from fjvdesk.office.counter.glance import glance as read_glance
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.turns import in_turn
from fjvdesk.ui.widgets.basics import column, guarded, holding, label, row, set_role


class GlanceCard(QFrame):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self._customer_id: int | None = None
        self._read = guarded(self, self._read_glance)
        desk.closing.connect(self._let_go)
        self.setObjectName("card")
        self.contact = label()
        self.letters = label()
        self.pays = label()
        self.overdue = label()
        self.not_due = label()
        self.coming = label()
        self.grave = label(role="bad")
        self.alerts = label(role="warning")
        who = _named_lines({"Kontakt": self.contact, "Breve": self.letters, "Betaler": self.pays})
        money = _named_lines({"Forfaldet": self.overdue, "Ikke forfaldet": self.not_due, "Næste": self.coming})
        halves = row(who, money)
        halves.setSpacing(18)
        halves.setStretch(0, 6)
        halves.setStretch(1, 5)
        self._lines = holding(halves)
        self._glance: Glance | None = None
        self._brief = False
        layout = column(self._lines, self.grave, self.alerts)
        layout.setSpacing(3)
        layout.setContentsMargins(10, 7, 10, 7)
        self.setLayout(layout)

    def show_customer(self, customer_id: int | None) -> None:
        """Shows how things stand with that customer, once the rest of the page is drawn. None hides the card."""
        self._customer_id = customer_id
        if customer_id is None:
            self._show_glance(None)
        else:
            in_turn(self, self._read)

    def set_brief(self, brief: bool) -> None:
        """A brief card is for a low window. It has one line at most, with what is overdue or else the first alert."""
        if brief != self._brief:
            self._brief = brief
            self._show_glance(self._glance)

    def _let_go(self) -> None:
        self._customer_id = None

    def _read_glance(self) -> None:
        if self._customer_id is not None:
            self._show_glance(self.desk.read(read_glance, self._customer_id))

    def _show_glance(self, glance: Glance | None) -> None:
        """Shows the glance, or hides the card if there is none."""
        self._glance = glance
        self._lines.setVisible(not self._brief)
        if glance is None:
            self.hide()
        elif self._brief:
            self._show_briefly(glance)
        else:
            self._show_in_full(glance)

    def _show_briefly(self, glance: Glance) -> None:
        texts = [alert.text for alert in glance.alerts]
        if glance.overdue:
            texts.insert(0, f"Forfaldet: {_overdue_text(glance)}")
        if len(texts) > 1:
            texts[1:] = ["se mere under »Vis kunden«"]
        self.grave.hide()
        self.alerts.setText(" · ".join(texts))
        self.alerts.show()
        self.setVisible(bool(texts))

    def _show_in_full(self, glance: Glance) -> None:
        self.contact.setText(glance.contact)
        self.letters.setText(glance.letters)
        self.pays.setText(glance.pays)
        self.overdue.setText(_overdue_text(glance))
        set_role(self.overdue, "error" if glance.overdue else "")
        self.not_due.setText(_not_due_text(glance))
        self.coming.setText("\n".join(glance.coming) or "Ingen betaling på vej")
        for line, is_grave in ((self.grave, True), (self.alerts, False)):
            line.setText("\n".join(alert.text for alert in glance.alerts if alert.grave == is_grave))
            line.setVisible(bool(line.text()))
        self.show()


def _named_lines(lines: dict[str, QLabel]) -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(2)
    grid.setHorizontalSpacing(10)
    grid.setColumnStretch(1, 1)
    grid.setRowStretch(len(lines), 1)
    for position, (name, value) in enumerate(lines.items()):
        value.setAlignment(Qt.AlignmentFlag.AlignTop)
        value.setMinimumWidth(60)  # a long e-mail address must not widen the page
        grid.addWidget(label(name, "muted", wrap=False), position, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(value, position, 1)
    return grid


def _overdue_text(glance: Glance) -> str:
    if glance.overdue_since is None:
        return "Intet"
    return f"{danish.kroner(glance.overdue)} siden {danish.day(glance.overdue_since)}"


def _not_due_text(glance: Glance) -> str:
    text = danish.kroner(glance.not_due) if glance.not_due else "Intet"
    return f"{text} · {danish.kroner(glance.credit)} til gode" if glance.credit else text
