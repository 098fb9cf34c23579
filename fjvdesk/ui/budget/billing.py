"""One run's bills, looked through before they are issued."""

from typing import Any

from PySide6.QtCore import QTimer

from fjvdesk.core import danish
from fjvdesk.office.aconto import rates
from fjvdesk.office.aconto.rates import RateDraft, Skipped
from fjvdesk.office.aconto.runs import Run
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply import parties
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import button, confirm, guarded, label, split
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.preview import PdfView
from fjvdesk.ui.widgets.table import Column, Table

BillOrSkipped = RateDraft | Skipped


class BillingDialog(PanelDialog):
    def __init__(self, desk: Desk, run: Run) -> None:
        rate_run = desk.work(
            "Beregner aconto",
            lambda office: office.read(rates.preview_rate, run.year, run.number, kind=run.kind),
            changes=False,
        )
        super().__init__(desk, f"Opkræv {run.name.lower()}")
        self.run = run
        self.rate_run = rate_run
        by_hand = "Indbetalingskort" if desk.read(parties.sender).fi_creditor else "Bankoverførsel"
        columns: list[Column[BillOrSkipped]] = [
            Column("Adresse", lambda entry: entry.site.street, stretch=True),
            Column("Kunde", lambda entry: entry.name if isinstance(entry, RateDraft) else "", stretch=True),
            Column("Beløb, kr.", lambda entry: entry.bill.total if isinstance(entry, RateDraft) else None, 2),
            Column("Betaling", lambda entry: _payment(entry, by_hand)),
        ]
        self.table = Table("Regninger", columns, empty="Der er ingen at opkræve hos.", several=True)
        self.table.model.tone = lambda entry: "bad" if isinstance(entry, Skipped) else None
        blocked = sorted(rate_run.blocked, key=_by_address)
        drafts = sorted(rate_run.drafts, key=_by_address)
        self.table.set_rows([*blocked, *drafts])
        self.table.on_activate(self._open_property)
        self.letter = PdfView()
        self.reason = label(role="bad")
        self._pause = QTimer(self, singleShot=True, interval=60)
        self._pause.timeout.connect(guarded(self, self._show_letter))
        self.table.selection_changed.connect(self._show_selected)

        summary = ""
        if rate_run.drafts:
            summary = f"{_bills(rate_run.drafts)}, forfald {danish.day(rate_run.drafts[0].bill.due)}."
        if rate_run.blocked:
            summary += f" {danish.number(len(rate_run.blocked))} kan ikke opkræves endnu og står øverst."
        warnings = [label("\n".join(rate_run.warnings), "warning")] if rate_run.warnings else []
        issue_all = button("&Udsted alle", lambda: self._ask(rate_run.drafts), primary=True)
        issue_all.setEnabled(bool(rate_run.drafts))
        self.issue_selected = button("Udsted de &valgte", lambda: self._ask(self._selected_drafts()))
        parts = split((self.table, 6), (self.letter, 5))
        go_to_property = button("Vis e&jendommen", lambda: self.table.activated.emit())
        self.arrange(
            [label(summary.strip(), "strong"), *warnings, parts, self.reason],
            [go_to_property, None, issue_all, self.issue_selected],
            1240,
            680,
        )
        self.table.view.selectRow(0)
        self._show_selected()

    def _selected_drafts(self) -> list[RateDraft]:
        return [entry for entry in self.table.selected if isinstance(entry, RateDraft)]

    def _show_selected(self) -> None:
        entry = self.table.current
        self.issue_selected.setEnabled(bool(self._selected_drafts()))
        self.reason.setText(entry.reason if isinstance(entry, Skipped) else "")
        self.reason.setVisible(isinstance(entry, Skipped))
        self._pause.start()

    def _show_letter(self) -> None:
        entry = self.table.current
        letter = self.desk.read(rates.draft_letter, entry) if isinstance(entry, RateDraft) else None
        self.letter.show_document(letter)

    def _open_property(self, entry: BillOrSkipped) -> None:
        self.reject()
        self.desk.go(Place("register", entry.site.id))

    def _ask(self, drafts: list[RateDraft]) -> None:
        text = f"Udsted {_bills(drafts)}? De bogføres på kundernes konti og kan kun fortrydes med kreditnotaer."
        confirm(self, text, "Udsted", lambda: self._issue({draft.site.id for draft in drafts}))

    def _issue(self, installation_ids: set[int]) -> None:
        desk = self.desk
        run = self.run
        issued = desk.work(
            "Udsteder aconto",
            lambda office: office.run(rates.issue_rate, run.year, run.number, installation_ids, kind=run.kind),
        )
        self.accept()
        desk.say(f"{_bills(issued.drafts)} er udstedt.")
        send_out(desk, issued.documents)


def _bills(drafts: list[RateDraft]) -> str:
    """The number of bills and their sum, in words."""
    whole = danish.kroner(rates.RateRun(drafts).total)
    return f"{danish.count(len(drafts), 'regning', 'regninger')} på i alt {whole}"


def _by_address(entry: BillOrSkipped) -> Any:
    return danish.sort_key(entry.site.street)


def _payment(entry: BillOrSkipped, by_hand: str) -> str:
    if isinstance(entry, Skipped):
        return "Blokeret"
    if not entry.bill.to_pay:
        return "Tilgodehavende"
    return "Betalingsservice" if entry.bill.mandate else by_hand
