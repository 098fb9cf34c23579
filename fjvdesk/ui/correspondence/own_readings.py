"""Handing a customer her own readings as a spreadsheet."""

from fjvdesk.core import danish
from fjvdesk.core.files import safe_name
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Cancelled
from fjvdesk.office.correspondence import audiences
from fjvdesk.office.correspondence.heat_costs import payer_of
from fjvdesk.office.correspondence.own_readings import write_own_readings
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.editors import DayEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


def hand_out_here(desk: Desk, installation_id: int) -> None:
    payer = desk.read(payer_of, installation_id)
    if payer is None:
        raise Refused("Ingen betaler for installationen i dag. Søg den tidligere kunde frem, og udlevér derfra.")
    hand_out(desk, payer.customer_id)


def hand_out(desk: Desk, customer_id: int) -> None:
    customers = desk.read(audiences.customers, [customer_id])
    if not customers:
        raise Refused("Kunden er anonymiseret, så der er ingen at udlevere aflæsningerne til.")
    customer = customers[0]
    hint = "Står felterne tomme, kommer alle kundens dage med."
    form = Form([Field("first", "Fra", DayEditor()), Field("last", "Til", DayEditor(), hint=hint)])

    def save(values: Values) -> None:
        period = Period.of(values["first"], values["last"])
        if period.last < period.first:
            raise Refused("Perioden slutter, før den begynder.", field="last")
        name = safe_name(f"Aflæsninger kunde {customer.number}")
        if not (path := files.ask_save(form, "Udlevér aflæsninger", f"{name}.xlsx", files.TABLES)):
            raise Cancelled
        count = desk.read(write_own_readings, path, customer_id, period)
        desk.say(f"{danish.count(count, 'aflæsning', 'aflæsninger')} er gemt i {path.name}.")

    intro = (
        f"Et regneark med hver aflæsning, forbruget og temperaturerne for de dage, {customer.name} har betalt for. "
        "Andre beboeres dage kommer ikke med."
    )
    FormDialog(desk.window, "Udlevér aflæsninger", form, save, verb="Gem som …", changes=False, intro=intro).open()
