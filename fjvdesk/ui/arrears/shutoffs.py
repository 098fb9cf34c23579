"""Lukninger: recording a shut-off with its checklist, and opening again."""

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.arrears import lists, shutoffs
from fjvdesk.office.arrears.cases import ArrearsCase
from fjvdesk.office.arrears.lists import ShutoffRow
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.arrears.common import CustomerList
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import column, confirm, row
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column


class ShutoffsPage(CustomerList[ShutoffRow]):
    def __init__(self, desk: Desk) -> None:
        columns: list[Column[ShutoffRow]] = [
            Column("Adresse", lambda listed: listed.site.street),
            Column("Lukket", lambda listed: listed.shutoff.day),
            Column("Åbnet", lambda listed: listed.shutoff.reopened),
            Column("Restance", lambda listed: listed.owed, 2),
            Column("Kan åbnes", lambda listed: listed.may_reopen),
            Column("Ejeren betaler", lambda listed: listed.owner_pays, stretch=True),
        ]
        empty = "Der er ikke lukket for varmen nogen steder. En lukning begynder under Restancer."
        super().__init__(desk, "Lukninger", columns, empty, lambda listed: listed.shutoff.id)
        self.table.model.tone = lambda listed: "muted" if listed.shutoff.reopened else None
        self.table.model.bold = lambda listed: bool(listed.may_reopen)
        self.table.on_activate(lambda listed: preview_issued(desk, listed.shutoff.document))
        buttons = row(
            row_button(self.table, "&Genåbn …", self._reopen, _is_closed),
            row_button(self.table, "&Vis ejendommen", lambda listed: desk.go(Place("register", listed.site.id))),
            row_button(self.table, "F&ortryd lukning …", self._undo, _is_closed),
            None,
        )
        self.setLayout(column(buttons, self.table))

    def refresh(self) -> None:
        self.show_rows(self.desk.read(lists.shutoff_rows))

    def _reopen(self, listed: ShutoffRow) -> None:
        desk = self.desk
        fields = [
            Field("day", "Åbnet den", DayEditor(), required=True),
            Field("after_hours", "", FlagEditor("Uden for åbningstiden")),
            Field("fee", "", FlagEditor("Med takstbladets gebyr")),
        ]

        def outcome(values: Values) -> str:
            bill = desk.read(shutoffs.reopening_bill, **values)
            return f"Bogfører {danish.kroner(bill.total)} hos {listed.customer.name}." if bill.lines else "Uden gebyr."

        owing = "" if listed.may_reopen else f"Kunden skylder stadig {danish.kroner(listed.owed)} "
        FormDialog(
            desk.window,
            f"Genåbning af {listed.site.street}",
            Form(fields, {"day": desk.today, "fee": listed.may_reopen != lists.MOVED}),
            lambda values: desk.run(shutoffs.reopen, listed.site.id, **values),
            verb="Genåbn",
            intro=f"{owing}Er måleren taget ned, så sæt den op igen på ejendommens side.",
            outcome=outcome,
            then=lambda letters: send_out(desk, letters),
        ).open()

    def _undo(self, listed: ShutoffRow) -> None:
        text = "Fortryd kun en lukning, der er registreret ved en fejl. Gebyret krediteres, og ejeren hæfter ikke."
        confirm(self, text, "Fortryd lukningen", lambda: self.desk.run(shutoffs.undo_shutoff, listed.site.id))


def shut_off(desk: Desk, case: ArrearsCase) -> None:
    customer_id = case.customer.id
    site = desk.read(shutoffs.plan_visit, customer_id, desk.today, fee=False).site
    fields: list[Field | str] = [
        Field("day", "Lukket den", DayEditor(), required=True),
        Field("fee", "", FlagEditor("Med takstbladets gebyr")),
        "Tjekliste",
        *(Field(key, "", FlagEditor(text), wide=True) for key, text in shutoffs.CHECKLIST.items()),
    ]

    def outcome(values: Values) -> str:
        try:
            return desk.read(shutoffs.plan_visit, customer_id, values["day"], fee=values["fee"]).text
        except Refused as refused:
            return str(refused)

    def record(values: Values) -> object:
        checked = [key for key in shutoffs.CHECKLIST if values[key]]
        return desk.run(shutoffs.shut_off, customer_id, values["day"], checked, fee=values["fee"])

    FormDialog(
        desk.window,
        f"Lukning af {site.street}",
        Form(fields, {"day": desk.today, "fee": True}),
        record,
        verb="Registrér lukning",
        intro="Tages måleren ned, så registrér det bagefter på ejendommens side.",
        outcome=outcome,
        then=lambda letters: send_out(desk, letters),
    ).open()


def warn_municipality(desk: Desk, case: ArrearsCase) -> None:
    text = f"Udsted et brev til kommunen om, at {case.customer.name} har fået lukkevarsel?"

    def issue() -> None:
        letter = desk.run(shutoffs.warn_municipality, case.customer.id)
        preview(desk, letter)

    confirm(desk.window, text, "Udsted", issue)


def _is_closed(listed: ShutoffRow) -> bool:
    return listed.shutoff.reopened is None
