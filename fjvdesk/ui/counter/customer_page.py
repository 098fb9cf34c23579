"""One customer, present or former: who they are, how things stand, and all that has happened."""

from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from fjvdesk.office.counter.glance import identity
from fjvdesk.office.counter.notes import Topic
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.counter.dropping import DropTarget
from fjvdesk.ui.counter.glance_card import GlanceCard
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import CustomerAction, entries
from fjvdesk.ui.page import Panes
from fjvdesk.ui.widgets.action_bar import ActionBar
from fjvdesk.ui.widgets.basics import column, guarded, holding, label, row, set_role

_PAUSE_MS = 300  # in the typing, before the rest of the page follows a search


class CustomerPage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.customer_id = 0
        self.name = label(role="title")
        self.number = label(role="muted", wrap=False)
        self.number.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.whereabouts = label()
        self.card = GlanceCard(desk)
        self.bar = ActionBar(desk, entries(CustomerAction))
        self.panes = Panes(desk, "customer")
        below = column(self.card, self.bar, self.panes)
        below.setStretchFactor(self.panes, 1)
        self._details = holding(below)
        top = row(self.name, self.number)
        top.setStretch(0, 1)
        layout = column(top, self.whereabouts, self._details, None)
        layout.setStretchFactor(self._details, 1)
        self.setLayout(layout)
        self._details.hide()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(guarded(self, self._show_details))
        DropTarget(desk, self, lambda: Topic(self.customer_id))

    def show_customer(self, customer_id: int, *, typing: bool = False) -> None:
        """Shows that customer. While the user is `typing`, only the heading keeps up."""
        self.customer_id = customer_id
        who = self.desk.read(identity, customer_id)
        self.name.setText(who.name)
        self.number.setText(f"Kunde {who.customer.number}")
        self.whereabouts.setText(who.whereabouts)
        set_role(self.whereabouts, "warning" if who.has_left else "")
        if not typing:
            self._show_details()
            return
        if customer_id != self.panes.subject:
            self._details.hide()
        self._pause.start()

    def leave(self) -> None:
        """Lets go of the customer, who may be about to be deleted."""
        self._pause.stop()
        self._details.hide()
        self.card.show_customer(None)
        self.panes.set_subject(None)

    def go(self, place: Place) -> None:
        """Opens the pane that the place names after "customer/", or else starts the action of that name."""
        _, _, within = place.pane.partition("/")
        name, _, _ = within.partition("/")
        if any(pane.id == name for pane in self.panes.panes):
            self.panes.open(name).go(replace(place, pane=within))
        elif name:
            self.bar.start(name)

    def _show_details(self) -> None:
        self._pause.stop()
        self.card.show_customer(self.customer_id)
        self.bar.set_subject(self.customer_id)
        self.panes.set_subject(self.customer_id)
        self._details.show()
