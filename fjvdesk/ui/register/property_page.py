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
        self.more, menu = QPushButton("&Mere"), QMenu(self)
        self.more.setMenu(menu)
        self.buttons: list[tuple[QPushButton, QAction]] = []
        group = None
        for entry in sorted(entries(InstallationAction), key=lambda each: not each.button):
            if group != (group := 0 if entry.button else 1 + entry.order // 10):
                menu.addSeparator()
            action = menu.addAction(entry.text)
            action.triggered.connect(guarded(self, partial(page.start, entry)))
            if entry.when:
                menu.aboutToShow.connect(guarded(self, partial(page.offer, entry, action)))
            if entry.button:
                self.buttons.append((button(entry.text.removesuffix(" …"), partial(page.start, entry)), action))
        self._row = row(*(shown for shown, _ in self.buttons), self.more, None)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(self._row)

    def minimumSizeHint(self) -> QSize:
        return self.more.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        room = event.size().width() - self.more.sizeHint().width()
        for shown, action in self.buttons:
            room -= shown.sizeHint().width() + self._row.spacing()
            shown.setVisible(room >= 0)
            action.setVisible(room < 0)


class PropertyPage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.installation_id: int | None = None
        self.address, self.numbers = label(role="title"), label(role="muted", wrap=False)
        self.people, self.balance, self.notices = label(), label(role="strong", wrap=False), label(role="warning")
        self.numbers.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.balance.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop)
        self.remarks = RemarkLine(desk)
        self.panes = Panes(desk, "register")
        policy = self.panes.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.panes.setSizePolicy(policy)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._show_panes)
        top, middle = row(self.address, self.numbers), row(self.people, self.balance)
        top.setStretch(0, 1)
        middle.setStretch(0, 1)
        layout = column(top, middle, self.remarks, self.notices, ActionBar(self), self.panes)
        layout.setStretchFactor(self.panes, 1)
        self.setLayout(layout)
        self.panes.hide()

    def show_installation(self, installation_id: int | None, *, typing: bool = False) -> None:
        """While the user is `typing`, only the heading keeps up."""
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
        """The place names a pane, or else an action."""
        if any(pane.id == place.pane for pane in self.panes.panes):
            self.panes.open(place.pane).go(place)
        else:
            self.start(next(entry for entry in entries(InstallationAction) if entry.id == place.pane))

    def start(self, entry: InstallationAction) -> None:
        entry.load()(self.desk, self.installation_id)

    def offer(self, entry: InstallationAction, action: QAction) -> None:
        action.setVisible(entry.applies(self.desk, self.installation_id))

    def _show_panes(self) -> None:
        if self.installation_id is not None:
            self.panes.set_subject(self.installation_id)
            self.panes.show()

    def _describe(self, about: PropertyHeading) -> None:
        meters = f"Måler {about.meters[0].number}" if about.meters else "Ingen måler"
        meters += f" og {len(about.meters) - 1} til" if len(about.meters) > 1 else ""
        self.address.setText(about.site.address)
        self.numbers.setText(f"Inst. {about.site.number} · {meters}")
        if about.tenant and about.since:
            tenant = f"{_named(about.tenant)} · siden {danish.day(about.since)}"
        else:
            tenant = "ingen, så ejeren betaler" if about.owner else "ingen"
        same = about.owner and about.tenant and about.owner.id == about.tenant.id
        owner = "beboeren" if same else _named(about.owner) if about.owner else "ikke oplyst"
        self.people.setText(f"Beboer: {tenant}\nEjer: {owner}")
        self.balance.setText("" if about.balance is None else f"Saldo {danish.kroner(about.balance)}")
        self.remarks.show_site(about)
        self.notices.setText("\n".join(about.notices))
        self.notices.setVisible(bool(about.notices))


def _named(customer: Customer) -> str:
    return " · ".join(
        filter(None, [customer.name, f"kunde {customer.number}", customer.phone and f"tlf. {customer.phone}"])
    )
