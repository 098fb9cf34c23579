"""The dialogs that credit a document and that issue a free credit note. Both show first what will follow."""

from collections.abc import Sequence
from dataclasses import replace

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.crediting import by_hand, free
from fjvdesk.office.crediting.undoing import Credited
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, holding, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview


def credit_document(desk: Desk, number: int) -> None:
    document = desk.read(by_hand.creditable, number)
    foreseen = desk.rehearse(by_hand.credit_document, number, "…")
    books_money = foreseen.letters[0].booked
    named = f"{document.title}, nr. {number} af {danish.day(document.day)}"
    if document.kind == DocumentKind.COLLECTED_BILL:
        intro = f"{named} ophæves med en kreditnota for hver adresse."
    elif books_money:
        intro = f"{named} på {danish.kroner(document.net + document.vat)} ophæves med en kreditnota."
    else:
        intro = f"{named} har ikke bogført noget og trækkes tilbage med et brev."

    def show_draft() -> None:
        _preview_drafts(desk, desk.rehearse(by_hand.credit_document, number, form.value("reason") or "…"))

    form = Form(
        [
            "Det følger med",
            label(bulleted(foreseen.follows)),
            Field("reason", "Årsag", TextEditor(), required=True, hint="Står i brevet til kunden."),
            holding(row(button("&Vis udkast", show_draft), None)),
        ]
    )
    FormDialog(
        desk.window,
        "Kreditér dokument",
        form,
        lambda values: desk.run(by_hand.credit_document, number, values["reason"]),
        verb="Udsted kreditnota" if books_money else "Træk tilbage",
        intro=f"{intro} Det kan ikke fortrydes.",
        then=lambda credited: preview(desk, *credited.letters),
        width=680,
    ).open()
    form.fields["reason"].editor.setFocus()


def issue_credit_note(desk: Desk, customer_id: int, document: int | None = None) -> None:
    bills: dict[int | None, str] = {None: "Ingen bestemt regning"}
    bills.update(desk.read(free.bill_choices, customer_id).items())
    hint = "Et afslag i prisen skal henvise til sin regning."

    def outcome(values: Values) -> str:
        try:
            return "\n".join(desk.rehearse(free.issue_credit_note, customer_id, **values).follows)
        except Refused as refused:
            return str(refused)

    def show_draft() -> None:
        _preview_drafts(desk, desk.rehearse(free.issue_credit_note, customer_id, **form.values()))

    form = Form(
        [
            Field("text", "Tekst", TextEditor("Fx afslag for tre dage uden varme"), required=True),
            Field("amount", "Beløb", NumberEditor("kr."), required=True),
            Field("vat", "", FlagEditor("Beløbet er inkl. 25 % moms")),
            Field("document", "Vedrører", ChoiceEditor(bills), hint=hint),
            holding(row(button("&Vis udkast", show_draft), None)),
        ],
        {"vat": True, "document": document},
    )
    FormDialog(
        desk.window,
        "Fri kreditnota",
        form,
        lambda values: desk.run(free.issue_credit_note, customer_id, **values),
        verb="Udsted kreditnota",
        intro="Kunden får beløbet godskrevet, og ingen opgørelse tager det tilbage.",
        outcome=outcome,
        then=lambda credited: preview(desk, *credited.letters),
        width=640,
    ).open()


def bulleted(sentences: Sequence[str]) -> str:
    return "\n".join(f"• {sentence}" for sentence in sentences)


def _preview_drafts(desk: Desk, foreseen: Credited) -> None:
    """Shows the letters of a rehearsal without their numbers, since none is issued yet."""
    preview(desk, *(replace(letter, number=None) for letter in foreseen.letters))
