"""A whole new house in one dialog, and editing or deleting an installation."""

from dataclasses import asdict

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.periods import DAY
from fjvdesk.office.register import areas, deleting, places
from fjvdesk.office.register.heading import heading
from fjvdesk.office.register.places import NewMeter, SiteDetails
from fjvdesk.office.register.readings import needs_on
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.customer_fields import WhoFields
from fjvdesk.ui.register.dialogs import ask_change
from fjvdesk.ui.register.reading_fields import NewMeterFields
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.premises import premises_fields, premises_from, premises_values


def _address_fields() -> list[Field]:
    return [
        Field("address", "Vej og nr.", TextEditor(), required=True),
        Field("door", "Etage og dør", TextEditor("fx 1. th")),
        Field("postcode", "Postnr.", TextEditor(), required=True),
        Field("town", "By", TextEditor(), required=True),
    ]


def new_house(desk: Desk) -> None:
    sheet = desk.read(areas.sheet_for, desk.today)
    likely = desk.read(places.likely_house)
    who = WhoFields(desk, "Hvem betaler", ("name", "number", "phone", "email", "consumer"))
    meter = NewMeterFields(needs=desk.read(needs_on, desk.today), required=False)

    def submit(values: Values) -> int:
        site = SiteDetails(
            address=values["address"],
            postcode=values["postcode"],
            town=values["town"],
            first_day=values["day"],
            door=values["door"],
            number=values["installation_number"],
        )
        mounted = None
        if values["meter_number"] or values["energy.new"]:
            start = meter.start(values, values["day"] - DAY)
            mounted = NewMeter(number=values["meter_number"], unit=values["unit"], start=start, remote=values["remote"])
        premises = premises_from(values, Premises())
        return desk.run(places.create_house, site, premises, who.somebody(values), mounted, owns=values["owns"])

    form = Form(
        [
            *_address_fields(),
            Field("installation_number", "Installationsnr.", TextEditor("næste ledige")),
            Field("day", "Afregnes fra", DayEditor(), required=True),
            *premises_fields(sheet, areas.asked_for(sheet)),
            "Kunde",
            *who.fields,
            Field("owns", "", FlagEditor("Kunden ejer ejendommen")),
            "Måler, som den stod ved starten af den første dag",
            *meter.fields,
        ],
        {**premises_values(sheet, Premises()), **likely, "day": desk.today, "owns": True},
    )
    who.attach(form)
    FormDialog(
        desk.window,
        "Ny ejendom",
        form,
        submit,
        verb="Opret",
        then=lambda installation_id: desk.go(Place("register", installation_id)),
        width=680,
    ).open()


def edit_site(desk: Desk, installation_id: int) -> None:
    form = Form(
        [
            *_address_fields(),
            Field("bfe", "BFE-nr.", TextEditor()),
            Field("number", "Installationsnr.", TextEditor(), required=True),
            Field("first_day", "Afregnes fra", DayEditor(), required=True),
            Field(
                "service_pipe", "Fælles stikledning", TextEditor(), hint="Giv installationer på samme stik samme navn."
            ),
            Field(
                "paid_m2",
                "Betalt areal",
                NumberEditor("m²"),
                hint="Det, der er betalt bidrag for, uden fakturerede udvidelser.",
            ),
        ],
        asdict(desk.read(places.site_details, installation_id)),
    )
    ask_change(
        desk,
        installation_id,
        "Ret adresse og installation",
        form,
        lambda values: desk.run(places.edit_site, installation_id, SiteDetails(**values)),
        intro="Vej, postnummer og by gælder alle installationer på ejendommen.",
    )


def delete_installation(desk: Desk, installation_id: int) -> None:
    site = desk.read(heading, installation_id).site
    text = (
        f"Installation {site.number}, {site.street}, slettes med arealer, målere og aflæsninger, men ikke kunden.\n"
        "Det er kun til noget, der er oprettet ved en fejl, og det kan ikke fortrydes."
    )
    confirm(desk.window, text, "Slet installationen", lambda: desk.run(deleting.delete_installation, installation_id))
