"""A property's owners over time."""

from datetime import date
from functools import partial
from typing import NamedTuple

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


class Owner(NamedTuple):
    ownership: Ownership
    customer: Customer


def show_owners(desk: Desk, installation_id: int) -> None:
    columns: list[Column[Owner]] = [
        Column("Ejer", lambda owner: owner.customer.name, stretch=True),
        Column("Kundenr.", lambda owner: owner.customer.number),
        Column("Fra", lambda owner: owner.ownership.first_day),
        Column("Til", lambda owner: owner.ownership.last_day),
    ]
    empty = "Ejeren er ikke oplyst. Ejeren betaler, når boligen står tom. Brug »Ny ejer«."
    table = Table("Ejere", columns, empty=empty, key=lambda owner: owner.ownership.id)

    def redate(owner: Owner) -> None:
        form = Form([Field("day", "Ejer fra", DayEditor(), required=True)], {"day": owner.ownership.first_day})
        ask_change(
            desk,
            installation_id,
            "Ejerskiftets dato",
            form,
            lambda values: desk.run(move_mending.redate_ownership, owner.ownership.id, values["day"]),
        )

    def delete(owner: Owner) -> None:
        text = f"{owner.customer.name} slettes som ejer. En tidligere ejer får dagene tilbage."
        confirm_change(
            desk, installation_id, text, "Slet", partial(desk.run, move_mending.delete_ownership, owner.ownership.id)
        )

    buttons = [
        button("Ny ejer …", lambda: _new_owner(desk, installation_id, first=not table.rows), primary=True),
        row_button(table, "Ret oplysninger …", lambda owner: edit_customer(desk, owner.customer.id)),
        row_button(table, "Ret dato …", redate),
        row_button(table, "Slet …", delete),
    ]

    def load() -> list[Owner]:
        return [Owner(ownership, customer) for ownership, customer in desk.read(move_mending.owners, installation_id)]

    ListDialog(desk, "Ejere", table, load, buttons, size=(680, 300)).open()


def _new_owner(desk: Desk, installation_id: int, *, first: bool) -> None:
    who = WhoFields(desk, "Ny ejer", ("name", "second_name", "phone", "email", *POSTAL, "cvr", "consumer"))

    def submit(values: Values) -> date:
        day: date = values["day"]
        desk.run(recording.change_owner, installation_id, who.somebody(values), day)
        return day - DAY

    def settle(last_day: date) -> None:
        """Shows the move that the sale made, if it changed who pays."""
        handovers = desk.read(move_standing.handovers, installation_id)
        if any(handover.last_day == last_day and handover.leaver for handover in handovers):
            show_moves(desk, installation_id, last_day)

    since = desk.read(places.site_details, installation_id).first_day if first else desk.today
    form = Form([Field("day", "Ejer fra", DayEditor(), required=True), *who.fields], {"day": since})
    who.attach(form)
    intro = "Gælder hele ejendommen, og lejere bliver boende. Flytter køberen selv ind, så brug »Flytning«."
    FormDialog(desk.window, "Ejerskifte", form, submit, intro=intro, then=settle).open()
