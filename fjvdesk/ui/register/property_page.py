"""One installation: who is there, what can be done, and the panes that the parts of the program add."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.office.counter.notes import topic_at
from fjvdesk.office.register.heading import PropertyHeading, heading
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Customer
from fjvdesk.ui.counter.dropping import DropTarget
from fjvdesk.ui.counter.glance_card import GlanceCard
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import InstallationAction, entries
from fjvdesk.ui.page import Panes
from fjvdesk.ui.register.remarks import RemarkLine
from fjvdesk.ui.widgets.action_bar import ActionBar
from fjvdesk.ui.widgets.basics import button, column, guarded, label, row

_LINES_FOR_A_WHOLE_CARD = 34
_PAUSE_MS = 300  # in the typing, before the panes follow a search


class PropertyPage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.installation_id: int | None = None
        self.address = label(role="title")
        self.numbers = label(role="muted", wrap=False)
        self.people = label()
        self.balance = label(role="strong", wrap=False)
        self._payer_id: int | None = None
        self.payer_buttons = (button("Vis kunden", self._show_payer), button("Ret kunden …", self._edit_payer))
        self.card = GlanceCard(desk)
        self.bar = ActionBar(desk, entries(InstallationAction))
        self.notices = label(role="warning")
        self.numbers.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.remarks = RemarkLine(desk)
        self.panes = Panes(desk, "register")
        policy = self.panes.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.panes.setSizePolicy(policy)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(guarded(self, self._show_panes))
        top = row(self.address, self.numbers)
        middle = row(self.people, self.balance, *self.payer_buttons)
        top.setStretch(0, 1)
        middle.setStretch(0, 1)
        layout = column(top, middle, self.card, self.remarks, self.notices, self.bar, self.panes)
        layout.setStretchFactor(self.panes, 1)
        self.setLayout(layout)
        self.card.show_customer(None)
        self.panes.hide()
        DropTarget(desk, self, lambda: desk.read(topic_at, self.installation_id or 0))

    def show_installation(self, installation_id: int | None, *, typing: bool = False) -> None:
        """Shows that installation. While the user is `typing`, only the heading keeps up."""
        self.installation_id = installation_id
        self._pause.stop()
        if installation_id != self.panes.subject:
            if installation_id is None or typing:
                self.card.show_customer(None)
                self.panes.hide()
            if typing:
                self._pause.start()
        if installation_id is not None:
            self.bar.set_subject(installation_id)
            self._describe(self.desk.read(heading, installation_id))
            if not self._pause.isActive():
                self._show_panes()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.card.set_brief(event.size().height() < _LINES_FOR_A_WHOLE_CARD * self.fontMetrics().lineSpacing())

    def go(self, place: Place) -> None:
        """Opens the pane that the place names, or else starts the action of that name."""
        name, _, _ = place.pane.partition("/")  # what follows a slash is for the pane itself
        if any(pane.id == name for pane in self.panes.panes):
            self.panes.open(name).go(place)
        else:
            self.bar.start(name)

    def _show_panes(self) -> None:
        if self.installation_id is None:
            return
        self.card.show_customer(self._payer_id)
        self.panes.set_subject(self.installation_id)
        self.panes.show()

    def _show_payer(self) -> None:
        self.desk.go(Place("register", self._payer_id, "customer"))

    def _edit_payer(self) -> None:
        self.bar.start("edit_customer")

    def _describe(self, about: PropertyHeading) -> None:
        self.address.setText(about.site.address)
        self.numbers.setText(f"Inst. {about.site.number} · {_meters_text(about)}")
        self.people.setText(f"Beboer: {_tenant_text(about)}\nEjer: {_owner_text(about)}")
        self.balance.setText("" if about.balance is None else f"Saldo {danish.kroner(about.balance)}")
        self._payer_id = about.payer.id if about.payer else None
        for payer_button in self.payer_buttons:
            payer_button.setVisible(about.payer is not None)
        self.remarks.show_site(about)
        self.notices.setText("\n".join(about.notices))
        self.notices.setVisible(bool(about.notices))


def _meters_text(about: PropertyHeading) -> str:
    if not about.meters:
        return "Ingen måler"
    first, *others = about.meters
    if others:
        return f"Måler {first.number} og {len(others)} til"
    return f"Måler {first.number}"


def _tenant_text(about: PropertyHeading) -> str:
    if about.tenant and about.since:
        return f"{_named(about.tenant)} · siden {danish.day(about.since)}"
    return "ingen, så ejeren betaler" if about.owner else "ingen"


def _owner_text(about: PropertyHeading) -> str:
    if about.owner is None:
        return "ikke oplyst"
    if about.tenant and about.tenant.id == about.owner.id:
        return "beboeren"
    return _named(about.owner)


def _named(customer: Customer) -> str:
    parts = [parties.both_names(customer), f"kunde {customer.number}"]
    if customer.phone:
        parts.append(f"tlf. {customer.phone}")
    return " · ".join(part for part in parts if part)
