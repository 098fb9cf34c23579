"""Dokumenter: what has been issued for an installation, to reprint or put right."""

from fjvdesk.office.ledger.documents import DocumentRow
from fjvdesk.office.register import fees, records
from fjvdesk.tariff.fee_roles import FeeRole
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.payments.crediting import credit_document
from fjvdesk.ui.widgets.basics import button, column, confirm, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.preview import preview_issued
from fjvdesk.ui.widgets.table import Column, Table

Issued = tuple[DocumentRow, str]

_COPY = FeeRole.COPY


class DocumentsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[Issued]] = [
            Column("Nr.", lambda each: each[0].number),
            Column("Dato", lambda each: each[0].day),
            Column("Dokument", _title, stretch=True),
            Column("Kunde", lambda each: each[1], stretch=True),
            Column("Forfalder", lambda each: each[0].due),
            Column("Beløb, kr.", lambda each: each[0].amount or None, 2),
        ]
        self.table = Table(
            "Dokumenter", columns, empty="Der er ikke udstedt noget endnu.", key=lambda each: each[0].number
        )
        self.table.model.tone = lambda each: "muted" if each[0].credited_by else None
        self.table.on_activate(self._show)
        self.copy_fee = button("Gebyr for kopi …", self._charge_copy)
        buttons = row(
            row_button(self.table, "Vis og udskriv …", self._show),
            row_button(self.table, "Kreditér …", self._credit, lambda issued: issued[0].credited_by is None),
            row_button(self.table, "Ret opgørelse …", self._correct, lambda each: _stands(each, "statement")),
            None,
            self.copy_fee,
        )
        self.setLayout(column(self.table, buttons))

    def refresh(self) -> None:
        self.table.set_rows([] if self.subject is None else self.desk.read(records.documents_at, self.subject))
        self.copy_fee.setVisible(bool(self.table.rows and self._copy_fee()))

    def _copy_fee(self) -> str:
        return self.desk.read(fees.fee_choices, [_COPY], self.desk.today).get(_COPY, "")

    def _charge_copy(self) -> None:
        def charge() -> None:
            notes = self.desk.run(fees.charge_fee, self.subject or 0, _COPY, self.desk.today)
            self.desk.say(" ".join(notes) or "Gebyret kommer med på næste opgørelse.")

        confirm(self, f"Opkræv »{self._copy_fee()}« hos den, der bor her nu?", "Opkræv", charge)

    def _show(self, issued: Issued) -> None:
        preview_issued(self.desk, issued[0].number)

    def _credit(self, issued: Issued) -> None:
        credit_document(self.desk, issued[0].number)

    def _correct(self, issued: Issued) -> None:
        from fjvdesk.ui.yearend.corrections import show_corrections

        show_corrections(self.desk, [self.subject or 0], number=issued[0].number)


def _title(issued: Issued) -> str:
    return issued[0].title + (f" (krediteret med nr. {issued[0].credited_by})" if issued[0].credited_by else "")


def _stands(issued: Issued, kind: str) -> bool:
    return issued[0].kind == kind and issued[0].credited_by is None
