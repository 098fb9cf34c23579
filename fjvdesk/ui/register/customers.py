"""Kunder: everyone in the file, their details, and their agreement with Betalingsservice."""

from dataclasses import asdict

from PySide6.QtWidgets import QPushButton

from fjvdesk.core.problems import Refused
from fjvdesk.office.payments import mandates
from fjvdesk.office.register import deleting, people
from fjvdesk.office.register.heading import heading
from fjvdesk.office.register.people import Person
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.customer_fields import all_customer_fields, details_from
from fjvdesk.ui.widgets.basics import button, confirm, holding, label, row
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import DayEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table


def _form() -> Form:
    return Form(all_customer_fields(), {"consumer": True})


def new_customer(desk: Desk) -> None:
    FormDialog(
        desk.window, "Ny kunde", _form(), lambda values: desk.run(people.customer_for, details_from(values))
    ).open()


def edit_customer(desk: Desk, customer_id: int) -> None:
    form = _form()
    form.set_values(asdict(desk.read(people.details_of, customer_id)))
    form.add(holding(_MandateRow(desk, customer_id).layout))
    FormDialog(
        desk.window, "Ret kunde", form, lambda values: desk.run(people.edit_customer, customer_id, details_from(values))
    ).open()


def edit_payer(desk: Desk, installation_id: int) -> None:
    if (payer := desk.read(heading, installation_id).payer) is None:
        raise Refused("Installationen har hverken beboer eller ejer. Brug »Flytning« eller »Ejere«.")
    edit_customer(desk, payer.id)


class _MandateRow:
    def __init__(self, desk: Desk, customer_id: int) -> None:
        self.desk, self.customer_id, self.text = desk, customer_id, label()
        self.change: QPushButton = button("", lambda: self._ask())  # the lambda keeps this object alive
        self.layout = row(self.text, self.change)
        self.layout.setStretch(0, 1)
        self._show()

    def _show(self, _: object = None) -> None:
        held = self.desk.read(people.mandates, self.customer_id)
        self.latest = held[-1] if held and held[-1].last_day is None else None
        said = f"Tilmeldt Betalingsservice {held[-1].period}" if held else "Ikke tilmeldt Betalingsservice"
        self.text.setText(said + (f", aftale {held[-1].number}" if held and held[-1].number else ""))
        self.change.setText("Afmeld …" if self.latest else "Tilmeld …")

    def _ask(self) -> None:
        desk, latest = self.desk, self.latest
        intro = "Aftalen oprettes og opsiges i banken. Her noterer du den kun, og det gemmes med det samme."
        if latest:
            form = Form(
                [Field("last_day", "Sidste dag", DayEditor(), True)], {"last_day": max(desk.today, latest.first_day)}
            )
        else:
            number = Field("number", "Aftalenr.", TextEditor("hvis det kendes"))
            form = Form([Field("first_day", "Gælder fra", DayEditor(), True), number], {"first_day": desk.today})

        def submit(values: Values) -> None:
            if latest:
                desk.run(mandates.end, latest.id, values["last_day"])
            else:
                desk.run(mandates.start, self.customer_id, values["first_day"], values["number"])

        FormDialog(desk.window, "Betalingsservice", form, submit, intro=intro, then=self._show).open()


def show_customers(desk: Desk) -> None:
    columns: list[Column[Person]] = [
        Column("Kundenr.", lambda each: each.number),
        Column("Navn", lambda each: each.name, stretch=True),
        Column("Postadresse", lambda each: each.address, stretch=True),
        Column("Telefon", lambda each: each.phone),
        Column("Status", lambda each: each.role),
        Column("Saldo", lambda each: each.balance, 2),
    ]
    table = Table("Kunder", columns, empty="Ingen kunder endnu.", key=lambda each: each.id, sort=1)
    table.on_activate(lambda each: edit_customer(desk, each.id))
    table.filter.show()

    def go(place: Place) -> None:
        dialog.accept()
        desk.go(place)

    def delete(person: Person) -> None:
        text = f"Slet {person.name}, kunde {person.number}? Det kan ikke fortrydes."
        confirm(dialog, text, "Slet kunde", lambda: desk.run(deleting.delete_customer, person.id))

    buttons = [
        button("Ny kunde …", lambda: new_customer(desk)),
        row_button(table, "Ret …", lambda each: edit_customer(desk, each.id)),
        row_button(
            table,
            "Vis ejendom",
            lambda each: go(Place("register", each.installation_id)),
            lambda each: each.installation_id,
        ),
        row_button(table, "Vis konto", lambda each: go(Place("payments", each.id, "accounts"))),
        row_button(table, "Slet …", delete),
    ]
    dialog = ListDialog(desk, "Kunder", table, lambda: desk.read(people.people), buttons, size=(1040, 620))
    dialog.open()
    table.filter.setFocus()
