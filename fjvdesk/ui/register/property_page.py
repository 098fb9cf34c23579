"""One installation: who is there, what can be done, and the panes that the parts of the program add."""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QLayout, QMenu, QPushButton, QWidget

from fjvdesk.core import danish
from fjvdesk.office.register.heading import PropertyHeading, heading
from fjvdesk.office.session.todo import Place
from fjvdesk.store.tables.register import Customer
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import InstallationAction, entries
from fjvdesk.ui.page import Panes
from fjvdesk.ui.register.remarks import RemarkLine
from fjvdesk.ui.widgets.basics import button, column, guarded, label, row

_PAUSE_MS = 300  # in the typing, before the panes follow a search


class ActionBar(QWidget):
    """The buttons that there is room for. The rest join the other actions under Mere."""

    def __init__(self, page: "PropertyPage") -> None:
        super().__init__()
        self.more = QPushButton("&Mere")
        menu = QMenu(self)
        self.more.setMenu(menu)
        self.buttons: list[tuple[QPushButton, QAction]] = []
        previous_group = None
        buttons_first = sorted(entries(InstallationAction), key=lambda entry: not entry.button)
        for entry in buttons_first:
            group = 0 if entry.button else 1 + entry.order // 10
            if group != previous_group:
                menu.addSeparator()
            previous_group = group
            action = menu.addAction(entry.text)
            action.triggered.connect(guarded(self, partial(page.start, entry)))
            if entry.when:
                menu.aboutToShow.connect(guarded(self, partial(page.offer, entry, action)))
            if entry.button:
                widget = button(entry.text.removesuffix(" …"), partial(page.start, entry))
                self.buttons.append((widget, action))
        self._row = row(*(widget for widget, _ in self.buttons), self.more, None)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(self._row)

    def minimumSizeHint(self) -> QSize:
        return self.more.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        room = event.size().width() - self.more.sizeHint().width()
        for widget, action in self.buttons:
            room -= widget.sizeHint().width() + self._row.spacing()
            widget.setVisible(room >= 0)
            action.setVisible(room < 0)


class PropertyPage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.installation_id: int | None = None
        self.address = label(role="title")
        self.numbers = label(role="muted", wrap=False)
        self.people = label()
        self.balance = label(role="strong", wrap=False)
        self.notices = label(role="warning")
        self.numbers.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.balance.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop)
        self.remarks = RemarkLine(desk)
        self.panes = Panes(desk, "register")
        policy = self.panes.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.panes.setSizePolicy(policy)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._show_panes)
        top = row(self.address, self.numbers)
        middle = row(self.people, self.balance)
        top.setStretch(0, 1)
        middle.setStretch(0, 1)
        layout = column(top, middle, self.remarks, self.notices, ActionBar(self), self.panes)
        layout.setStretchFactor(self.panes, 1)
        self.setLayout(layout)
        self.panes.hide()

    def show_installation(self, installation_id: int | None, *, typing: bool = False) -> None:
        """Shows that installation. While the user is `typing`, only the heading keeps up."""
        self.installation_id = installation_id
        self._pause.stop()
        if installation_id != self.panes.subject:
            if installation_id is None or typing:
                self.panes.hide()
            if typing:
                self._pause.start()
        if installation_id is not None:
            self._describe(self.desk.read(heading, installation_id))
            if not self._pause.isActive():
                self._show_panes()

    def go(self, place: Place) -> None:
        """Opens the pane that the place names, or else starts the action of that name."""
        if any(pane.id == place.pane for pane in self.panes.panes):
            self.panes.open(place.pane).go(place)
        else:
            self.start(next(entry for entry in entries(InstallationAction) if entry.id == place.pane))

    def start(self, entry: InstallationAction) -> None:
        entry.load()(self.desk, self.installation_id)

    def offer(self, entry: InstallationAction, action: QAction) -> None:
        """Shows the entry under Mere only if it applies to this installation."""
        action.setVisible(entry.applies(self.desk, self.installation_id))

    def _show_panes(self) -> None:
        if self.installation_id is not None:
            self.panes.set_subject(self.installation_id)
            self.panes.show()

    def _describe(self, about: PropertyHeading) -> None:
        self.address.setText(about.site.address)
        self.numbers.setText(f"Inst. {about.site.number} · {_meters_text(about)}")
        self.people.setText(f"Beboer: {_tenant_text(about)}\nEjer: {_owner_text(about)}")
        self.balance.setText("" if about.balance is None else f"Saldo {danish.kroner(about.balance)}")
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
    parts = [customer.name, f"kunde {customer.number}"]
    if customer.phone:
        parts.append(f"tlf. {customer.phone}")
    return " · ".join(part for part in parts if part)
