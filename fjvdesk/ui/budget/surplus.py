"""Paying a surplus back to the customers, and taking that back."""

from collections.abc import Sequence

from fjvdesk.billing.statements.surplus import SharedBy
from fjvdesk.core import danish
from fjvdesk.core.money import rounded, total, with_vat
from fjvdesk.letters.model.document import Document
from fjvdesk.office.aconto import surplus
from fjvdesk.office.aconto.surplus import Share, SurplusTerms
from fjvdesk.store.tables.surplus import Surplus
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import button, confirm, label
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_SHARED_BY = {
    SharedBy.USE: "Efter årets forbrug",
    SharedBy.AREA: "Efter areal",
    SharedBy.EQUALLY: "Ligeligt pr. installation",
}
_WAYS = {True: "På næste opgørelse", False: "Som kreditnotaer nu"}
_INTRO = "Beløbet deles mellem dem, der var kunder i varmeåret, også fraflyttere. Du ser andelene, før noget sker."


def show_surpluses(desk: Desk) -> None:
    """Lists the surpluses that have been paid back. If there are none, it goes straight to a new one."""
    if not desk.read(surplus.paid_back):
        _ask_terms(desk)
        return
    columns: list[Column[Surplus]] = [
        Column("Dato", lambda paid: paid.day),
        Column("Tekst", lambda paid: paid.text, stretch=True),
        Column("Fordelt", lambda paid: _SHARED_BY[SharedBy(paid.shared_by)]),
        Column("Uden moms, kr.", lambda paid: paid.amount, 2),
        Column("Fortrudt", lambda paid: paid.taken_back),
    ]
    table = Table("Tilbagebetalt overskud", columns, key=lambda paid: paid.id)
    buttons = [
        button("&Ny tilbagebetaling …", lambda: _ask_terms(desk), primary=True),
        row_button(table, "&Fortryd …", lambda paid: _take_back(desk, paid), lambda paid: not paid.taken_back),
    ]
    ListDialog(desk, table.name, table, lambda: desk.read(surplus.paid_back), buttons, size=(860, 360)).open()


def _ask_terms(desk: Desk) -> None:
    years = desk.read(surplus.years)
    fields = [
        Field("year", "Varmeår", ChoiceEditor(years)),
        Field("amount", "Beløb", NumberEditor("kr. uden moms"), required=True),
        Field("shared_by", "Fordeles", ChoiceEditor(_SHARED_BY)),
        Field("on_statement", "Gives", ChoiceEditor(_WAYS)),
        Field("text", "Tekst på linjen", TextEditor("Tilbagebetaling af overskud, med året")),
    ]

    def show_shares(values: Values) -> None:
        terms = SurplusTerms(
            year=values["year"],
            amount=values["amount"],
            shared_by=values["shared_by"],
            text=values["text"] or f"Tilbagebetaling af overskud {years[values['year']]}",
            on_statement=values["on_statement"],
        )
        shares = desk.work("Fordeler beløbet", lambda office: office.read(surplus.shares, terms), changes=False)
        _confirm(desk, terms, shares, dialog)

    dialog = _TermsDialog(
        desk.window, "Betal overskud tilbage", Form(fields), show_shares, verb="Vis andelene", intro=_INTRO
    )
    dialog.open()


class _TermsDialog(FormDialog):
    """Stays open behind the shares, so that the terms can be changed without typing them again."""

    def accept(self) -> None:
        """Showing the shares is not the end of the task."""


def _confirm(desk: Desk, terms: SurplusTerms, shares: Sequence[Share], asked_in: FormDialog) -> None:
    columns: list[Column[Share]] = [
        Column("Adresse", lambda share: share.site.street, stretch=True),
        Column("Kunde", lambda share: share.name, stretch=True),
        Column("Uden moms, kr.", lambda share: -share.line.amount, 2),
        Column("Med moms, kr.", lambda share: rounded(with_vat(-share.line.amount)), 2),
        Column("Gives på", lambda share: "Opgørelse" if share.on_statement else "Kreditnota"),
    ]
    table = Table("Andele", columns, sort=0)
    table.set_rows(shares)
    table.setMinimumHeight(300)
    credit_notes = sum(not share.on_statement for share in shares)
    amount = danish.kroner(-total(share.line.amount for share in shares))
    on_statements = len(shares) - credit_notes
    summary = (
        f"{danish.count(len(shares), 'andel', 'andele')} på i alt {amount} uden moms: "
        f"{danish.number(on_statements)} på næste opgørelse og {danish.number(credit_notes)} som kreditnota nu."
    )

    def done(letters: list[Document]) -> None:
        asked_in.reject()
        desk.say(f"{amount} uden moms er fordelt.")
        send_out(desk, letters)

    FormDialog(
        asked_in,
        terms.text,
        Form([table, label(summary, "strong")]),
        lambda _: desk.work("Fordeler beløbet", lambda office: office.run(surplus.pay_back, terms)),
        verb="Betal tilbage",
        then=done,
        width=860,
    ).open()


def _take_back(desk: Desk, paid: Surplus) -> None:
    text = f"Fortryd »{paid.text}«? Andelene fjernes, og de udstedte kreditnotaer ophæves med nye breve."
    if issued := desk.read(surplus.statements_with_shares, paid.id):
        counted = danish.count(issued, "udstedt opgørelse", "udstedte opgørelser")
        text += f" {counted} har allerede en andel med og skal bagefter rettes under Afregning."

    def take_back() -> None:
        send_out(desk, desk.work("Fortryder", lambda office: office.run(surplus.take_back, paid.id)))

    confirm(desk.window, text, "Fortryd", take_back)
