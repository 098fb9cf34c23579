"""A property's owners over time."""

from datetime import date
from functools import partial

from fjvdesk.core.periods import DAY
from fjvdesk.office.moves import move_mending, move_standing, recording
from fjvdesk.office.register import places
from fjvdesk.store.tables.register import Customer, Ownership
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.customer_fields import POSTAL, WhoFields
from fjvdesk.ui.register.customers import edit_customer
from fjvdesk.ui.register.dialogs import ask_change, confirm_change
from fjvdesk.ui.register.move_list import show_moves
from fjvdesk.ui.widgets.basics import button
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import DayEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

Owner = tuple[Ownership, Customer]


def show_owners(desk: Desk, installation_id: int) -> None:
    columns: list[Column[Owner]] = [
        Column("Ejer", lambda each: each[1].name, stretch=True),
        Column("Kundenr.", lambda each: each[1].number),
        Column("Fra", lambda each: each[0].first_day),
        Column("Til", lambda each: each[0].last_day),
    ]
    empty = "Ejeren er ikke oplyst. Ejeren betaler, når boligen står tom. Brug »Ny ejer«."
    table = Table("Ejere", columns, empty=empty, key=lambda each: each[0].id)

    def redate(owner: Owner) -> None:
        form = Form([Field("day", "Ejer fra", DayEditor(), True)], {"day": owner[0].first_day})
        ask_change(
            desk,
            installation_id,
            "Ejerskiftets dato",
            form,
            lambda values: desk.run(move_mending.redate_ownership, owner[0].id, values["day"]),
        )

    def delete(owner: Owner) -> None:
        text = f"{owner[1].name} slettes som ejer. En tidligere ejer får dagene tilbage."
        confirm_change(
            desk, installation_id, text, "Slet", partial(desk.run, move_mending.delete_ownership, owner[0].id)
        )

    buttons = [
        button("Ny ejer …", lambda: _new_owner(desk, installation_id, first=not table.rows), primary=True),
        row_button(table, "Ret oplysninger …", lambda each: edit_customer(desk, each[1].id)),
        row_button(table, "Ret dato …", redate),
        row_button(table, "Slet …", delete),
    ]
    ListDialog(
        desk, "Ejere", table, lambda: desk.read(move_mending.owners, installation_id), buttons, size=(680, 300)
    ).open()


def _new_owner(desk: Desk, installation_id: int, *, first: bool) -> None:
    who = WhoFields(desk, "Ny ejer", ("name", "phone", "email", *POSTAL, "cvr", "consumer"))

    def submit(values: Values) -> date:
        day: date = values["day"]
        desk.run(recording.change_owner, installation_id, who.somebody(values), day)
        return day - DAY

    def settle(last_day: date) -> None:
        if any(
            each.last_day == last_day and each.leaver for each in desk.read(move_standing.handovers, installation_id)
        ):
            show_moves(desk, installation_id, last_day)

    since = desk.read(places.site_details, installation_id).first_day if first else desk.today
    form = Form([Field("day", "Ejer fra", DayEditor(), True), *who.fields], {"day": since})
    who.attach(form)
    intro = "Gælder hele ejendommen, og lejere bliver boende. Flytter køberen selv ind, så brug »Flytning«."
    FormDialog(desk.window, "Ejerskifte", form, submit, intro=intro, then=settle).open()
