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
            Column("Restance", lambda each: each.case.debt.amount, 2),
            Column("Næste skridt", lambda each: each.text),
            Column("Gebyr", lambda each: each.fee, 2),
            Column("Renter", lambda each: each.interest, 2),
            Column("Hvorfor", lambda each: each.reason, stretch=True),
        ]
        super().__init__(desk, "Restancer", columns, "Ingen er bagud med betalingen.", lambda each: each.customer.id)
        self.found, self.unticked = Proposals([], [], [], 0), set[int]()
        self.table.set_columns([Column("Med", self._tick), *self.table.model.columns])
        self.table.model.tone = self._tone
        self.table.view.clicked.connect(self._clicked)
        self.table.add_action("Med eller ikke med", self.on_row(self._toggle), "Space")
        self.table.add_action("Tag alle med", lambda: self._untick(set()))
        self.table.add_action("Tag ingen med", lambda: self._untick({each.customer.id for each in self.found.rows}))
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
        self.events.on_activate(lambda event: event.document and preview_issued(desk, event.document))
        self.about, self.status, self.warning = label(), label(role="muted"), label(role="warning")
        self.rate = button("Skriv udlånsrenten …", self._ask_rate)
        self.late = QCheckBox("Også renter af for sene betalinger")
        self.late.toggled.connect(self.invalidate)
        self.send = button("", self._review, primary=True)
        self.more = MenuButton("&Mere", self._more())
        self.more.setEnabled(False)
        actions = row(
            row_button(self.table, "&Vælg brev …", lambda each: letters.choose_letter(desk, each.case, each.next.step)),
            row_button(self.table, "&Ordning …", lambda each: plans.agree_plan(desk, each.customer.id)),
            row_button(self.table, "&Luk for varmen …", self._shut_off, lambda each: each.next.step == "shutoff"),
            self.more,
            None,
        )
        below = holding(row(holding(column(self.about, None, actions)), self.events))
        top, notice = row(self.send, self.status, self.late), row(self.warning, self.rate)
        top.setStretch(1, 1)
        notice.setStretch(0, 1)
        self.setLayout(column(top, notice, split((self.table, 5), (below, 2), vertical=True)))

    def refresh(self) -> None:
        late = self.late.isChecked()
        self.found = self.desk.work("Finder restancer", lambda at: at.read(propose, late_payers=late), changes=False)
        self.warning.setText(self.found.warning)
        self.rate.setText("Skriv udlånsrenten …" if self.found.missing_rates else "Bekræft udlånsrenten …")
        for each in (self.warning, self.rate):
            each.setVisible(bool(self.found.warning))
        self.show_rows(self.found.rows)
        self._untick(self.unticked)

    def _show_course(self) -> None:
        chosen = self.table.current
        self.events.set_rows(lists.history(chosen.case) if chosen else [])
        self.more.setEnabled(chosen is not None)
        self.about.setText(_about(chosen) if chosen else "")

    @property
    def ticked(self) -> list[ProposedStep]:
        return [each for each in self.found.rows if each.sendable and each.customer.id not in self.unticked]

    def _more(self) -> list[MenuItem]:
        desk = self.desk

        def item(
            text: str, act: Callable[[ProposedStep], object], when: Callable[[ProposedStep], object] = bool
        ) -> MenuItem:
            return MenuItem(text, self.on_row(act), self.on_row(when))

        return [
            item("Vis konto", self.show_account),
            item("Kræv depositum …", lambda each: demand_deposit(desk, each.case.site.id if each.case.site else None)),
            item(
                "Orientér kommunen om varslet …", lambda each: shutoffs.warn_municipality(desk, each.case), _has_notice
            ),
            item("Sæt i bero …", lambda each: holds.place_hold(desk, each.customer.id)),
            item("Frafald renter …", lambda each: letters.waive_interest(desk, each.customer.id)),
            item("Afbryd forældelse …", lambda each: plans.interrupt_lapse(desk, each.customer.id)),
        ]

    def _tick(self, each: ProposedStep) -> str:
        return "" if not each.sendable else "Nej" if each.customer.id in self.unticked else "✓ Ja"

    def _tone(self, each: ProposedStep) -> Tone | None:
        if each.problem or (each.is_due and not each.sendable):
            return "warning"
        return None if each.sendable and each.customer.id not in self.unticked else "muted"

    def _clicked(self, index: QModelIndex) -> None:
        if index.column() == 0:
            self._toggle(self.table.rows[index.row()])

    def _toggle(self, each: ProposedStep) -> None:
        self._untick(self.unticked ^ {each.customer.id})

    def _untick(self, customer_ids: set[int]) -> None:
        self.unticked = customer_ids
        self.table.view.viewport().update()
        count, awaiting = len(self.ticked), self.found.awaiting
        to = f" til {danish.count(count, 'kunde', 'kunder')}" if count else ""
        self.send.setText(f"&Gennemse breve{to} …")
        self.send.setEnabled(bool(count))
        hint = (
            "Tryk på mellemrumstasten, eller klik i kolonnen »Med«, for at springe en kunde over."
            if count
            else "Ingen breve er klar."
        )
        held = f"{danish.count(awaiting, 'kunde', 'kunder')} venter på svar fra Betalingsservice." if awaiting else ""
        self.status.setText(held or hint)

    def _review(self) -> None:
        letters.review(self.desk, [each.choice for each in self.ticked])

    def _ask_rate(self) -> None:
        ask_rate(self.desk, (self.found.missing_rates or self.found.unverified_rates)[0])

    def _shut_off(self, each: ProposedStep) -> None:
        shutoffs.shut_off(self.desk, each.case)

    def _next_step(self, each: ProposedStep) -> None:
        if each.next.step == "shutoff":
            self._shut_off(each)
        else:
            letters.choose_letter(self.desk, each.case, each.next.step)


def _has_notice(each: ProposedStep) -> bool:
    return each.case.debt.latest("shutoff_notice") is not None


def _about(each: ProposedStep) -> str:
    customer, site = each.customer, each.case.site
    contact = " · ".join(filter(None, [customer.name, site.address if site else "", customer.phone, customer.email]))
    return f"{contact}\n{each.reason}"
