"""Restancer: what the run proposes, to untick, look through and issue."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QCheckBox

from fjvdesk.core import danish
from fjvdesk.office.arrears import lists
from fjvdesk.office.arrears.proposals import Proposals, ProposedStep, propose
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.arrears import holds, letters, plans, shutoffs
from fjvdesk.ui.arrears.common import CustomerList
from fjvdesk.ui.arrears.deposits import demand_deposit
from fjvdesk.ui.arrears.settings import ask_rate
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, holding, label, row, split
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.preview import preview_issued
from fjvdesk.ui.widgets.table import Column, Table


def open_run(desk: Desk) -> None:
    desk.go(Place("payments", pane="arrears"))


class ArrearsPage(CustomerList[ProposedStep]):
    def __init__(self, desk: Desk) -> None:
        columns: list[Column[ProposedStep]] = [
            Column("Restance", lambda proposal: proposal.case.debt.arrears, 2, summed=True),
            Column("Næste skridt", lambda proposal: proposal.text),
            Column("Gebyr", lambda proposal: proposal.fee, 2),
            Column("Renter", lambda proposal: proposal.interest, 2),
            Column("Hvorfor", lambda proposal: proposal.reason, stretch=True),
        ]
        super().__init__(
            desk, "Restancer", columns, "Ingen er bagud med betalingen.", lambda proposal: proposal.customer.id
        )
        self.proposals = Proposals([], [], [], 0)
        self.unticked = set[int]()
        self.table.set_columns([Column("Med", self._tick, printed=False), *self.table.model.columns])
        self.table.model.tone = self._tone
        self.table.view.clicked.connect(self._clicked)
        self.table.add_action("Med eller ikke med", self.on_row(self._toggle), "Space")
        self.table.add_action("Tag alle med", lambda: self._untick(set()))
        self.table.add_action(
            "Tag ingen med", lambda: self._untick({proposal.customer.id for proposal in self.proposals.rows})
        )
        self.table.on_activate(self._next_step)
        self.table.selection_changed.connect(self._show_course)
        self.events: Table[lists.ArrearsEvent] = Table(
            "Forløb",
            [
                Column("Dato", lambda event: event.day),
                Column("Regninger og breve", lambda event: event.text, stretch=True),
                Column("Ubetalt", lambda event: event.amount, 2),
            ],
        )
        self.events.on_activate(self._show_document)
        self.about = label()
        self.status = label(role="muted")
        self.warning = label(role="warning")
        self.rate = button("Skriv udlånsrenten …", self._ask_rate)
        self.late = QCheckBox("Også renter af for sene betalinger")
        self.late.toggled.connect(self.invalidate)
        self.send = button("", self._review, primary=True)
        self.more = MenuButton("&Mere", self._more())
        self.more.setEnabled(False)
        actions = row(
            row_button(
                self.table,
                "&Vælg brev …",
                lambda proposal: letters.choose_letter(desk, proposal.case, proposal.next.step),
            ),
            row_button(self.table, "&Ordning …", lambda proposal: plans.agree_plan(desk, proposal.customer.id)),
            row_button(
                self.table, "&Luk for varmen …", self._shut_off, lambda proposal: proposal.next.step == "shutoff"
            ),
            self.more,
            None,
        )
        below = holding(row(holding(column(self.about, None, actions)), self.events))
        self.print_list = button("Udskriv &listen …", self.table.print_out)
        top = row(self.send, self.status, self.late, self.print_list)
        notice = row(self.warning, self.rate)
        top.setStretch(1, 1)
        notice.setStretch(0, 1)
        self.setLayout(column(top, notice, split((self.table, 5), (below, 2), vertical=True)))

    def refresh(self) -> None:
        late = self.late.isChecked()
        self.proposals = self.desk.work(
            "Finder restancer", lambda office: office.read(propose, late_payers=late), changes=False
        )
        self.warning.setText(self.proposals.warning)
        self.rate.setText("Skriv udlånsrenten …" if self.proposals.missing_rates else "Bekræft udlånsrenten …")
        for widget in (self.warning, self.rate):
            widget.setVisible(bool(self.proposals.warning))
        self.show_rows(self.proposals.rows)
        self.print_list.setEnabled(bool(self.proposals.rows))
        self._untick(self.unticked)

    def _show_document(self, event: lists.ArrearsEvent) -> None:
        if event.document:
            preview_issued(self.desk, event.document)

    def _show_course(self) -> None:
        """Shows the selected customer's bills and letters so far."""
        chosen = self.table.current
        self.events.set_rows(lists.history(chosen.case) if chosen else [])
        self.more.setEnabled(chosen is not None)
        self.about.setText(_about(chosen) if chosen else "")

    @property
    def ticked(self) -> list[ProposedStep]:
        return [
            proposal
            for proposal in self.proposals.rows
            if proposal.sendable and proposal.customer.id not in self.unticked
        ]

    def _more(self) -> list[MenuItem]:
        desk = self.desk

        def item(
            text: str, act: Callable[[ProposedStep], object], when: Callable[[ProposedStep], object] = bool
        ) -> MenuItem:
            return MenuItem(text, self.on_row(act), self.on_row(when))

        return [
            item("Vis konto", self.show_account),
            item(
                "Kræv depositum …",
                lambda proposal: demand_deposit(desk, proposal.case.site.id if proposal.case.site else None),
            ),
            item(
                "Orientér kommunen om varslet …",
                lambda proposal: shutoffs.warn_municipality(desk, proposal.case),
                _has_notice,
            ),
            item("Sæt i bero …", lambda proposal: holds.place_hold(desk, proposal.customer.id)),
            item("Frafald renter …", lambda proposal: letters.waive_interest(desk, proposal.customer.id)),
            item("Afbryd forældelse …", lambda proposal: plans.interrupt_lapse(desk, proposal.customer.id)),
        ]

    def _tick(self, proposal: ProposedStep) -> str:
        if not proposal.sendable:
            return ""
        return "Nej" if proposal.customer.id in self.unticked else "✓ Ja"

    def _tone(self, proposal: ProposedStep) -> Tone | None:
        if proposal.problem or (proposal.is_due and not proposal.sendable):
            return "warning"
        return None if proposal.sendable and proposal.customer.id not in self.unticked else "muted"

    def _clicked(self, index: QModelIndex) -> None:
        if index.column() == 0:
            self._toggle(self.table.rows[index.row()])

    def _toggle(self, proposal: ProposedStep) -> None:
        self._untick(self.unticked ^ {proposal.customer.id})

    def _untick(self, customer_ids: set[int]) -> None:
        """Leaves out just these customers, and brings the button and the hint in line."""
        self.unticked = customer_ids
        self.table.view.viewport().update()
        count = len(self.ticked)
        awaiting = self.proposals.awaiting
        recipients = f" til {danish.count(count, 'kunde', 'kunder')}" if count else ""
        self.send.setText(f"&Gennemse breve{recipients} …")
        self.send.setEnabled(bool(count))
        if awaiting:
            status = f"{danish.count(awaiting, 'kunde', 'kunder')} venter på svar fra Betalingsservice."
        elif count:
            status = "Tryk på mellemrumstasten, eller klik i kolonnen »Med«, for at springe en kunde over."
        else:
            status = "Ingen breve er klar."
        self.status.setText(status)

    def _review(self) -> None:
        letters.review(self.desk, [proposal.choice for proposal in self.ticked])

    def _ask_rate(self) -> None:
        half_years = self.proposals.missing_rates or self.proposals.unverified_rates
        ask_rate(self.desk, half_years[0])

    def _shut_off(self, proposal: ProposedStep) -> None:
        shutoffs.shut_off(self.desk, proposal.case)

    def _next_step(self, proposal: ProposedStep) -> None:
        if proposal.next.step == "shutoff":
            self._shut_off(proposal)
        else:
            letters.choose_letter(self.desk, proposal.case, proposal.next.step)


def _has_notice(proposal: ProposedStep) -> bool:
    return proposal.case.debt.latest("shutoff_notice") is not None


def _about(proposal: ProposedStep) -> str:
    customer = proposal.customer
    site = proposal.case.site
    details = [customer.name, site.address if site else "", customer.phone, customer.email]
    contact = " · ".join(detail for detail in details if detail)
    return f"{contact}\n{proposal.reason}"
