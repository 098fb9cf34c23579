"""Dokumenter: what has been issued for an installation, to reprint or put right."""

from typing import NamedTuple

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.office.ledger import dispatches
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

_COPY = FeeRole.COPY


class Issued(NamedTuple):
    document: DocumentRow
    customer_name: str
    sent: str  # how it went; empty for a document from before that was recorded


class DocumentsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[Issued]] = [
            Column("Nr.", lambda issued: issued.document.number),
            Column("Dato", lambda issued: issued.document.day),
            Column("Dokument", _title, stretch=True),
            Column("Kunde", lambda issued: issued.customer_name, stretch=True, optional=True),
            Column("Forfalder", lambda issued: issued.document.due),
            Column("Beløb, kr.", lambda issued: issued.document.amount or None, 2),
            Column("Forsendelse", lambda issued: issued.sent),
        ]
        self.table = Table(
            "Dokumenter",
            columns,
            empty="Der er ikke udstedt noget endnu. Regninger, opgørelser og breve kommer til at stå her.",
            key=lambda issued: issued.document.number,
        )
        self.table.model.tone = lambda issued: "muted" if issued.document.credited_by else None
        self.table.on_activate(self._show)
        self.copy_fee = button("Gebyr for kopi …", self._charge_copy)
        buttons = row(
            row_button(self.table, "Vis og udskriv …", self._show),
            row_button(self.table, "Kreditér …", self._credit, lambda issued: issued.document.credited_by is None),
            row_button(self.table, "Ret opgørelse …", self._correct, _is_standing_statement),
            None,
            self.copy_fee,
        )
        self.setLayout(column(self.table, buttons))

    def refresh(self) -> None:
        documents = [] if self.subject is None else self.desk.read(records.documents_at, self.subject)
        sent = self.desk.read(dispatches.told_briefly, [document.number for document, _ in documents])
        self.table.set_rows([Issued(document, name, sent.get(document.number, "")) for document, name in documents])
        self.copy_fee.setVisible(bool(self.table.rows and self._copy_fee()))

    def _copy_fee(self) -> str:
        """The sheet's fee for a copy in words, or "" if it has none."""
        return self.desk.read(fees.fee_choices, [_COPY], self.desk.today).get(_COPY, "")

    def _charge_copy(self) -> None:
        def charge() -> None:
            notes = self.desk.run(fees.charge_fee, self.subject or 0, _COPY, self.desk.today)
            self.desk.say(" ".join(notes) or "Gebyret kommer med på næste opgørelse.")

        confirm(self, f"Opkræv »{self._copy_fee()}« hos den, der bor her nu?", "Opkræv", charge)

    def _show(self, issued: Issued) -> None:
        preview_issued(self.desk, issued.document.number)

    def _credit(self, issued: Issued) -> None:
        credit_document(self.desk, issued.document.number)

    def _correct(self, issued: Issued) -> None:
        from fjvdesk.ui.yearend.corrections import show_corrections  # late, so that the pane opens quickly

        show_corrections(self.desk, [self.subject or 0], number=issued.document.number)


def _title(issued: Issued) -> str:
    document = issued.document
    if document.credited_by:
        return f"{document.title} (krediteret med nr. {document.credited_by})"
    return document.title


def _is_standing_statement(issued: Issued) -> bool:
    return issued.document.kind == DocumentKind.STATEMENT and issued.document.credited_by is None
