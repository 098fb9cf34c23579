"""Betalingsbeskeder: the customers whose promised date was missed, or who owe what no letter has asked for."""

from collections.abc import Sequence
from typing import NamedTuple

from fjvdesk.core import danish
from fjvdesk.letters.model.document import Document
from fjvdesk.office.payments import notices
from fjvdesk.office.payments.notices import PendingNotice
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import button, column, confirm, label, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[PendingNotice]] = [
    Column("Kundenr.", lambda pending: pending.customer.number),
    Column("Navn", lambda pending: pending.customer.name),
    Column("Beløb", lambda pending: pending.amount, 2),
    Column("Hvorfor", lambda pending: pending.reason, stretch=True),
]
_INTRO = (
    "Beløbene her bliver hverken trukket eller rykket for, før kunden har fået besked. "
    "Kundens næste regning tager dem ellers med."
)
_WAYS = {"draw": "Træk det med næste opkrævning", "slip": "Send et indbetalingskort med ny frist"}
_WHAT_HAPPENS = (
    "Beløbet kom ikke med hos Betalingsservice til den dag, kunden har fået at vide. Kunden får et brev med den nye "
    "dag, uden gebyr og renter. Den, der er flyttet eller ikke længere har en aftale, får altid et indbetalingskort."
)


class _Drafted(NamedTuple):
    by_slip: bool
    letters: list[Document]


class NoticesPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        empty = "Alle kunder har fået at vide, hvad de skal betale, og hvornår."
        self.table = Table(
            "Betalingsbeskeder", _COLUMNS, empty=empty, key=lambda pending: pending.customer.id, several=True
        )
        self.table.on_activate(lambda pending: desk.go(Place("payments", pending.customer.id, "accounts")))
        self.all = button("&Skriv til alle …", lambda: self._choose(self.table.model.all_rows), primary=True)
        selected = row_button(self.table, "Skriv til de &valgte …", lambda _: self._choose(self.table.selected))
        self.setLayout(column(row(self.all, selected, None), self.table, label(_INTRO, role="muted")))

    def refresh(self) -> None:
        pending_notices = self.desk.work("Gennemgår konti", lambda office: office.read(notices.pending), changes=False)
        self.table.set_rows(pending_notices)
        self.all.setEnabled(bool(pending_notices))

    def _choose(self, pending_notices: Sequence[PendingNotice]) -> None:
        """Drafts letters to these customers. If a draw was missed, it first asks whether to draw again or send a
        slip.
        """
        customer_ids = [pending.customer.id for pending in pending_notices]

        def draft(values: Values) -> _Drafted:
            by_slip = values["way"] == "slip"
            drafts = self.desk.work(
                "Skriver udkast",
                lambda office: office.read(notices.preview, customer_ids, by_slip=by_slip),
                changes=False,
            )
            notices.refuse_none(drafts)
            return _Drafted(by_slip, drafts)

        def offer(drafted: _Drafted) -> None:
            self._offer(customer_ids, drafted.by_slip, drafted.letters)

        if not any(pending.missed for pending in pending_notices):
            offer(draft({"way": "slip"}))
            return
        form = Form([Field("way", "Beløbet", ChoiceEditor(_WAYS))])
        FormDialog(self, "Ny betalingsdag", form, draft, verb="Gennemse", intro=_WHAT_HAPPENS, then=offer).open()

    def _offer(self, customer_ids: Sequence[int], by_slip: bool, drafts: Sequence[Document]) -> None:
        def issue() -> None:
            letters = self.desk.work(
                "Udsteder breve", lambda office: office.run(notices.send, customer_ids, by_slip=by_slip)
            )
            notices.refuse_none(letters)
            send_out(self.desk, letters)

        count = danish.count(len(drafts), "betalingsbesked", "betalingsbeskeder")
        text = f"Udsted {count}? {danish.once_issued(len(drafts))}"
        preview(self.desk, *drafts, proceed=("U&dsted …", lambda: confirm(self.desk.window, text, "Udsted", issue)))
