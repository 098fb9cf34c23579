"""One run's bills, looked through before they are issued."""

from typing import Any

from PySide6.QtCore import QTimer

from fjvdesk.core import danish
from fjvdesk.office.aconto import rates
from fjvdesk.office.aconto.rates import RateDraft, Skipped
from fjvdesk.office.aconto.runs import Run
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, confirm, guarded, label, split
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.preview import PdfView, preview
from fjvdesk.ui.widgets.table import Column, Table

Row = RateDraft | Skipped


class BillingDialog(PanelDialog):
    def __init__(self, desk: Desk, run: Run) -> None:
        found = desk.work(
            "Beregner aconto",
            lambda office: office.read(rates.preview_rate, run.year, run.number, kind=run.kind),
            changes=False,
        )
        super().__init__(desk, f"Opkræv {run.name.lower()}")
        self.run, self.found = run, found
        columns: list[Column[Row]] = [
            Column("Adresse", lambda row: row.site.street, stretch=True),
            Column("Kunde", lambda row: row.name if isinstance(row, RateDraft) else "", stretch=True),
            Column("Beløb, kr.", lambda row: row.bill.total if isinstance(row, RateDraft) else None, 2),
            Column("Betaling", _payment),
        ]
        self.table = Table("Regninger", columns, empty="Der er ingen at opkræve hos.", several=True)
        self.table.model.tone = lambda row: "bad" if isinstance(row, Skipped) else None
        self.table.set_rows([*sorted(found.blocked, key=_by_address), *sorted(found.drafts, key=_by_address)])
        self.table.on_activate(self._open_property)
        self.letter, self.reason = PdfView(), label(role="bad")
        self._pause = QTimer(self, singleShot=True, interval=60)
        self._pause.timeout.connect(guarded(self, self._show_letter))
        self.table.selection_changed.connect(self._selected)

        summary = f"{_bills(found.drafts)}, forfald {danish.day(found.drafts[0].bill.due)}." if found.drafts else ""
        if found.blocked:
            summary += f" {danish.number(len(found.blocked))} kan ikke opkræves endnu og står øverst."
        warnings = [label("\n".join(found.warnings), "warning")] if found.warnings else []
        everyone = button("&Udsted alle", lambda: self._ask(found.drafts), primary=True)
        everyone.setEnabled(bool(found.drafts))
        self.some = button("Udsted de &valgte", lambda: self._ask(self._chosen()))
        parts = split((self.table, 6), (self.letter, 5))
        mend = button("&Gå til ejendommen", lambda: self.table.activated.emit())
        self.arrange(
            [label(summary.strip(), "strong"), *warnings, parts, self.reason],
            [mend, None, everyone, self.some],
            1240,
            680,
        )
        self.table.view.selectRow(0)
        self._selected()

    def _chosen(self) -> list[RateDraft]:
        return [row for row in self.table.selected if isinstance(row, RateDraft)]

    def _selected(self) -> None:
        row = self.table.current
        self.some.setEnabled(bool(self._chosen()))
        self.reason.setText(row.reason if isinstance(row, Skipped) else "")
        self.reason.setVisible(isinstance(row, Skipped))
        self._pause.start()

    def _show_letter(self) -> None:
        row = self.table.current
        self.letter.show_document(self.desk.read(rates.draft_letter, row) if isinstance(row, RateDraft) else None)

    def _open_property(self, row: Row) -> None:
        self.reject()
        self.desk.go(Place("register", row.site.id))

    def _ask(self, drafts: list[RateDraft]) -> None:
        text = f"Udsted {_bills(drafts)}? De bogføres på kundernes konti og kan kun fortrydes med kreditnotaer."
        confirm(self, text, "Udsted", lambda: self._issue({draft.site.id for draft in drafts}))

    def _issue(self, installation_ids: set[int]) -> None:
        desk, run = self.desk, self.run
        issued = desk.work(
            "Udsteder aconto",
            lambda office: office.run(rates.issue_rate, run.year, run.number, installation_ids, kind=run.kind),
        )
        self.accept()
        desk.say(f"{_bills(issued.drafts)} er udstedt.")
        if len(issued.drafts) == 1:
            preview(desk, *issued.documents)


def _bills(drafts: list[RateDraft]) -> str:
    whole = danish.kroner(rates.RateRun(drafts).total)
    return f"{danish.count(len(drafts), 'regning', 'regninger')} på i alt {whole}"


def _by_address(row: Row) -> Any:
    return danish.sort_key(row.site.street)


def _payment(row: Row) -> str:
    if isinstance(row, Skipped):
        return "Blokeret"
    if not row.bill.to_pay:
        return "Tilgodehavende"
    return "Betalingsservice" if row.bill.mandate else "Indbetalingskort"
