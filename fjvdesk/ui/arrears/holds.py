"""Bero: the customers and bills that are left alone for a while."""

from fjvdesk.billing.receivables.holds import ESTATES, REASON_NAMES
from fjvdesk.core import danish
from fjvdesk.core.periods import add_months
from fjvdesk.core.problems import Refused
from fjvdesk.office.ledger import holds
from fjvdesk.office.ledger.holds import HoldRow, HoldTerms
from fjvdesk.ui.arrears.common import CustomerList
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.payments.dialogs import ClaimEditor, payer_fields
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, confirm, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column

_WHOLE_ACCOUNT = "Hele kontoen"


class HoldsPage(CustomerList[HoldRow]):
    def __init__(self, desk: Desk) -> None:
        columns: list[Column[HoldRow]] = [
            Column("Gælder", _subject),
            Column("Årsag", lambda listed: REASON_NAMES[listed.hold.reason]),
            Column("Fra", lambda listed: listed.hold.period.first),
            Column("Ses på igen", lambda listed: None if listed.lifted else listed.hold.review),
            Column("Status", _state),
            Column("Bemærkning", lambda listed: listed.note, stretch=True),
        ]
        empty = "Intet er i bero. Klik på »Sæt i bero« ved en indsigelse eller aftalt henstand."
        super().__init__(desk, "Bero", columns, empty, lambda listed: listed.hold.id)
        self.table.model.tone = self._tone
        self.table.on_activate(self._mend)
        buttons = row(
            button("&Sæt i bero …", lambda: place_hold(desk), primary=True),
            row_button(self.table, "R&et …", self._mend, _runs),
            row_button(self.table, "&Ophæv …", self._lift, _runs),
            row_button(self.table, "S&let …", self._delete),
            None,
        )
        self.setLayout(column(buttons, self.table))

    def refresh(self) -> None:
        self.show_rows(self.desk.read(holds.hold_rows))

    def _tone(self, listed: HoldRow) -> Tone | None:
        if listed.lifted:
            return "muted"
        return "warning" if listed.hold.review <= self.desk.today else None

    def _mend(self, listed: HoldRow) -> None:
        if listed.lifted:
            raise Refused("Berostillelsen er ophævet. Klik på »Sæt i bero« for at begynde en ny.")
        hold = listed.hold
        bills = ClaimEditor(self.desk, listed.customer.id, _WHOLE_ACCOUNT)
        bills.offer(hold.document)
        values = {
            "document": hold.document,
            "reason": hold.reason,
            "first_day": hold.period.first,
            "review": hold.review,
            "stops_collection": hold.stops_collection,
            "note": listed.note,
        }
        FormDialog(
            self,
            "Ret berostillelse",
            Form([Field("document", "Gælder", bills), *_term_fields()], values),
            lambda values: self.desk.run(holds.mend, hold.id, HoldTerms(**values)),
            intro=listed.customer.name,
            outcome=_outcome,
            width=640,
        ).open()

    def _lift(self, listed: HoldRow) -> None:
        text = f"Ophæv berostillelsen for {listed.customer.name}? Der kan rykkes igen, og renterne løber fra i dag."
        confirm(self, text, "Ophæv", lambda: self.desk.run(holds.lift, listed.hold.id))

    def _delete(self, listed: HoldRow) -> None:
        text = f"Slet berostillelsen for {listed.customer.name}? Så løber der også renter for dagene i bero."
        confirm(self, text, "Slet", lambda: self.desk.run(holds.delete, listed.hold.id))


def place_hold(desk: Desk, customer_id: int | None = None, document: int | None = None) -> None:
    form = Form(
        [*payer_fields(desk, "Gælder", _WHOLE_ACCOUNT), *_term_fields()],
        {
            "customer_id": customer_id,
            "document": document,
            "first_day": desk.today,
            "review": add_months(desk.today, 1),
        },
    )

    def place(values: Values) -> None:
        desk.run(holds.place, values.pop("customer_id"), HoldTerms(**values))
        desk.say("Sat i bero. Du retter og ophæver den under Betalinger › Bero.")

    FormDialog(desk.window, "Sæt i bero", form, place, verb="Sæt i bero", outcome=_outcome, width=640).open()
    form.fields["reason" if customer_id else "customer_id"].editor.setFocus()


def _term_fields() -> list[Field]:
    return [
        Field("reason", "Årsag", ChoiceEditor(REASON_NAMES)),
        Field("first_day", "Fra", DayEditor(), required=True),
        Field(
            "review", "Se på den igen", DayEditor(), required=True, hint="Berostillelsen gælder, til du ophæver den."
        ),
        Field("stops_collection", "", FlagEditor("Træk heller ikke via Betalingsservice")),
        Field("note", "Bemærkning", TextEditor("Fx boets sagsnummer. Ikke helbred eller familieforhold")),
    ]


def _outcome(values: Values) -> str:
    if values["document"] is None:
        text = "Kunden får ingen rykkere, renter eller udbetalinger."
    else:
        text = f"Der rykkes ikke for nr. {values['document']}, og den får ingen renter."
    if values["reason"] in ESTATES:
        text = f"Vælg hellere »Dødsbo eller konkurs« på kundens side: Så gøres kravet også op. {text}"
    if values["stops_collection"]:
        return f"{text} Kun det, der allerede er sendt til Betalingsservice, bliver trukket."
    return f"{text} Betalingsservice trækker som hidtil."


def _subject(listed: HoldRow) -> str:
    return _WHOLE_ACCOUNT if listed.hold.document is None else f"Regning nr. {listed.hold.document}"


def _state(listed: HoldRow) -> str:
    if listed.lifted:
        return f"Ophævet {danish.day(listed.lifted)}"
    return "I bero, trækkes ikke" if listed.hold.stops_collection else "I bero"


def _runs(listed: HoldRow) -> bool:
    return listed.lifted is None
