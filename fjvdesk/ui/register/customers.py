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
    def submit(values: Values) -> None:
        desk.run(people.customer_for, details_from(values))

    FormDialog(desk.window, "Ny kunde", _form(), submit).open()


def edit_customer(desk: Desk, customer_id: int) -> None:
    form = _form()
    form.set_values(asdict(desk.read(people.details_of, customer_id)))
    form.add(holding(_MandateRow(desk, customer_id).layout))

    def submit(values: Values) -> None:
        desk.run(people.edit_customer, customer_id, details_from(values))

    FormDialog(desk.window, "Ret kunde", form, submit).open()


def edit_payer(desk: Desk, installation_id: int) -> None:
    payer = desk.read(heading, installation_id).payer
    if payer is None:
        raise Refused("Installationen har hverken beboer eller ejer. Brug »Flytning« eller »Ejere«.")
    edit_customer(desk, payer.id)


class _MandateRow:
    """The customer's agreement with Betalingsservice, and a button that begins or ends it."""

    def __init__(self, desk: Desk, customer_id: int) -> None:
        self.desk = desk
        self.customer_id = customer_id
        self.text = label()
        self.change: QPushButton = button("", lambda: self._ask())  # the lambda keeps this object alive
        self.layout = row(self.text, self.change)
        self.layout.setStretch(0, 1)
        self._show()

    def _show(self, _: object = None) -> None:
        agreements = self.desk.read(people.mandates, self.customer_id)
        latest = agreements[-1] if agreements else None
        self.running = latest if latest and latest.last_day is None else None
        if latest is None:
            self.text.setText("Ikke tilmeldt Betalingsservice")
        elif latest.number:
            self.text.setText(f"Tilmeldt Betalingsservice {latest.period}, aftale {latest.number}")
        else:
            self.text.setText(f"Tilmeldt Betalingsservice {latest.period}")
        self.change.setText("Afmeld …" if self.running else "Tilmeld …")

    def _ask(self) -> None:
        desk = self.desk
        running = self.running
        intro = "Aftalen oprettes og opsiges i banken. Her noterer du den kun, og det gemmes med det samme."
        if running:
            form = Form(
                [Field("last_day", "Sidste dag", DayEditor(), required=True)],
                {"last_day": max(desk.today, running.first_day)},
            )
        else:
            number = Field("number", "Aftalenr.", TextEditor("hvis det kendes"))
            form = Form(
                [Field("first_day", "Gælder fra", DayEditor(), required=True), number], {"first_day": desk.today}
            )

        def submit(values: Values) -> None:
            if running:
                desk.run(mandates.end, running.id, values["last_day"])
            else:
                desk.run(mandates.start, self.customer_id, values["first_day"], values["number"])

        FormDialog(desk.window, "Betalingsservice", form, submit, intro=intro, then=self._show).open()


def show_customers(desk: Desk) -> None:
    columns: list[Column[Person]] = [
        Column("Kundenr.", lambda person: person.number),
        Column("Navn", lambda person: person.name, stretch=True),
        Column("Postadresse", lambda person: person.address, stretch=True),
        Column("Telefon", lambda person: person.phone),
        Column("Status", lambda person: person.role),
        Column("Saldo", lambda person: person.balance, 2),
    ]
    table = Table(
        "Kunder",
        columns,
        empty="Ingen kunder endnu. Opret en, eller indlæs en liste under Filer.",
        key=lambda person: person.id,
        sort=1,
    )
    table.on_activate(lambda person: go(Place("register", person.id, "customer")))
    table.filter.show()

    def go(place: Place) -> None:
        dialog.accept()
        desk.go(place)

    def delete(person: Person) -> None:
        text = f"Slet {person.name}, kunde {person.number}? Det kan ikke fortrydes."
        confirm(dialog, text, "Slet kunde", lambda: desk.run(deleting.delete_customer, person.id))

    buttons = [
        button("Ny kunde …", lambda: new_customer(desk)),
        row_button(table, "Vis kunden", lambda person: go(Place("register", person.id, "customer"))),
        row_button(table, "Ret …", lambda person: edit_customer(desk, person.id)),
        row_button(
            table,
            "Vis ejendommen",
            lambda person: go(Place("register", person.installation_id)),
            lambda person: person.installation_id,
        ),
        row_button(table, "Slet …", delete),
    ]
    dialog = ListDialog(desk, "Kunder", table, lambda: desk.read(people.people), buttons, size=(1040, 620))
    dialog.open()
    table.filter.setFocus()
