"""Handing a customer all that is held on them, and anonymising former customers."""

from fjvdesk.core import danish
from fjvdesk.core.files import safe_name
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.safety import anonymising, personal_export
from fjvdesk.office.safety.anonymising import Former
from fjvdesk.office.supply import parties
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.editors import PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table


def export_customer(desk: Desk) -> None:
    customers = desk.read(parties.customers)
    names = {customer_id: f"{customer.name} ({customer.number})" for customer_id, customer in customers.items()}

    def export(values: Values) -> None:
        save_customer_data(desk, values["customer"])

    form = Form([Field("customer", "Kunde", PickEditor(names), required=True)])
    intro = "Du får én zip-fil med kundens stamdata, konto, aflæsninger, historik, noter, vedhæftede filer og breve."
    FormDialog(
        desk.window, "Udlevér en kundes oplysninger", form, export, verb="Gem …", intro=intro, changes=False
    ).open()


def save_customer_data(desk: Desk, customer_id: int) -> None:
    customer = desk.read(parties.customers, [customer_id])[customer_id]
    name = safe_name(f"{customer.name} ({customer.number})")
    path = files.ask_save(desk.window, "Gem kundens oplysninger", f"{name}.zip", "Zip-fil (*.zip)")
    if path is None:
        raise Cancelled
    desk.work(
        "Samler oplysningerne", lambda office: office.read(personal_export.export, customer_id, path), changes=False
    )
    desk.say(f"Oplysningerne er gemt i {path}")


def anonymise_customers(desk: Desk) -> None:
    columns: list[Column[Former]] = [
        Column("Kundenr.", lambda former: former.number),
        Column("Navn", lambda former: former.name, stretch=True),
        Column("Sidst aktiv", lambda former: former.last_active),
        Column("Kan anonymiseres", lambda former: former.obstacle or "Ja", stretch=True),
    ]
    table = Table("Tidligere kunder", columns, empty="Der er ingen tidligere kunder.", several=True, sort=2)
    table.model.tone = lambda former: "muted" if former.obstacle else None
    table.set_rows(desk.read(anonymising.former_customers))
    table.setMinimumHeight(240)

    def chosen(_: Values) -> list[Former]:
        if not table.selected:
            raise Refused("Vælg de kunder, der skal anonymiseres.")
        for former in table.selected:
            if former.obstacle:
                raise Refused(f"{former.name} kan ikke anonymiseres: {former.obstacle}.")
        return table.selected

    def ask(formers: list[Former]) -> None:
        text = (
            f"Navn, adresse og kontaktoplysninger slettes for {danish.count(len(formers), 'kunde', 'kunder')}, også på "
            "deres breve. Noter og vedhæftede filer slettes. Beløb og numre bliver stående. Det kan ikke fortrydes.\n\n"
            "Ældre sikkerhedskopier og gemte PDF-filer ændres ikke."
        )
        customer_ids = [former.id for former in formers]
        confirm(desk.window, text, "Anonymisér", lambda: desk.run(anonymising.anonymise, customer_ids))

    intro = "En kunde kan anonymiseres fem år efter udgangen af det regnskabsår, hvor der sidst skete noget på kontoen."
    title = "Anonymisér tidligere kunder"
    FormDialog(
        desk.window, title, Form([table]), chosen, verb="Anonymisér de valgte …", intro=intro, then=ask, width=760
    ).open()
