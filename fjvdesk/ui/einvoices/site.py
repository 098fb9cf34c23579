"""An installation's own EAN number and references."""

from dataclasses import asdict

from fjvdesk.office.register.heading import heading
from fjvdesk.office.supply import ean
from fjvdesk.office.supply.ean import EanAddress
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


def has_payer(desk: Desk, installation_id: int) -> bool:
    return desk.read(heading, installation_id).payer is not None


def edit_address(desk: Desk, installation_id: int) -> None:
    property_heading = desk.read(heading, installation_id)
    payer = property_heading.payer
    if payer is None:
        return
    customers = EanAddress.of(payer)
    own = desk.read(ean.own_addresses, [payer.id]).get((installation_id, payer.id), EanAddress())
    fields = []
    for key, value in asdict(customers).items():
        fields.append(Field(key, ean.LABELS[key], TextEditor(f"kundens: {value}" if value else "")))

    def outcome(values: Values) -> str:
        address = customers.overridden_by(EanAddress(**values))
        if not address.ean:
            return "Uden EAN-nummer sendes regningerne som kundens andre breve."
        details = [f"{ean.LABELS[key]} {value}" for key, value in asdict(address).items() if value]
        return f"E-faktura i {ean.FORMATS[payer.einvoice_format]}: {' · '.join(details)}"

    def submit(values: Values) -> None:
        desk.run(ean.set_own_address, installation_id, payer.id, EanAddress(**values))

    intro = (
        f"Gælder regninger til {payer.name} for {property_heading.site.street}. "
        "Udfyld kun det, der er anderledes end på kunden."
    )
    form = Form(fields, asdict(own))
    FormDialog(desk.window, "EAN-nummer for installationen", form, submit, intro=intro, outcome=outcome).open()
