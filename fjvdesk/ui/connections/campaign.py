"""Kampagne: offers for a street or a list, shown before they are issued."""

from dataclasses import replace

from PySide6.QtCore import QTimer

from fjvdesk.billing.connections.project import Project
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import campaign, offers, overview
from fjvdesk.office.connections.campaign import CampaignOffer, Prospect
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.connections import fields
from fjvdesk.ui.connections.contract import with_terms_confirmed
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import (
    button,
    column,
    confirm,
    guarded,
    holding,
    label,
    row,
    split,
)
from fjvdesk.ui.widgets.dialogs import PanelDialog, row_button
from fjvdesk.ui.widgets.editors import NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.read_only import refuse_if_read_only
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.widgets.upright import UprightScroll

_AT_ONCE = 100  # addresses priced without a progress dialog, which would interrupt the typing
_LISTS = "Regneark (*.xlsx *.csv *.txt);;Alle filer (*)"


class CampaignDialog(PanelDialog):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "Kampagne")
        self.prospects: list[Prospect] = []
        blank = desk.read(overview.blank_enquiry)
        sheet = desk.read(overview.todays_sheet)
        usual_fields, _ = fields.connection_fields(sheet)
        usual = [field for field in usual_fields if field.key != "parts"]
        self.form = Form(
            [
                Field("campaign", "Kampagnens navn", TextEditor()),
                "Gælder, hvor intet står i listen",
                Field("postcode", "Postnr.", TextEditor()),
                Field("town", "By", TextEditor()),
                *usual,
            ],
            fields.project_values(sheet, blank.project) | {"postcode": blank.postcode, "town": blank.town},
        )
        columns: list[Column[CampaignOffer]] = [
            Column("Adresse", lambda offer: offer.enquiry.address),
            Column("Navn", lambda offer: offer.enquiry.name),
            Column("m²", lambda offer: offer.enquiry.project.premises.bbr_area or None, 0),
            Column("Meter", lambda offer: offer.enquiry.project.work.pipe_m, 1),
            Column("Pris, kr.", lambda offer: offer.total, 2),
            Column("Udeladt", lambda offer: offer.left_out, stretch=True),
        ]
        empty = "Klik på »Tilføj vej« eller »Indlæs liste«. Listen skal have kolonnen Adresse."
        self.table = Table("Adresser", columns, empty=empty, key=lambda offer: id(offer.prospect), several=True)
        self.table.model.tone = lambda offer: "muted" if offer.left_out else None
        self.table.on_activate(self._edit)
        self.table.add_action("Fjern", self._remove, "Del")
        self.summary = label(role="strong", wrap=False)
        self.ok = button("&Udsted tilbud …", self._ask, primary=True)
        tools = row(
            button("Tilføj &vej …", self._add_street),
            button("&Indlæs liste …", self._read_list),
            row_button(self.table, "&Ret …", self._edit),
            row_button(self.table, "&Fjern", lambda _: self._remove()),
            None,
        )
        sides = split((UprightScroll(holding(column(self.form, None))), 2), (holding(column(tools, self.table)), 5))
        self.arrange([sides], [self.summary, None, button("Vis &brev …", self._show), self.ok], 1080, 560)
        self._pause = QTimer(self, singleShot=True, interval=400)
        self._pause.timeout.connect(guarded(self, self._plan))
        self.form.changed.connect(self._typed)
        self.finished.connect(self._pause.stop)
        self._typed()

    def _shared(self) -> Enquiry:
        """What holds for every address that does not say otherwise."""
        values = self.form.values()
        return Enquiry("", values["postcode"], values["town"], project=fields.project_from(values, Project()))

    def _typed(self) -> None:
        values = {key: self.form.value(key) for key in self.form.fields}
        for key, is_relevant in fields.relevant(values).items():
            if key in self.form.fields:
                self.form.show_field(key, is_relevant)
        self._pause.start()

    def _plan(self) -> list[CampaignOffer]:
        """Prices the addresses and lists them. Gives those that get an offer."""
        self._pause.stop()
        try:
            shared = self._shared()
        except Refused as refused:
            self.form.show_problems(refused.problems)
            return []
        if len(self.prospects) <= _AT_ONCE:
            planned = self.desk.read(campaign.plan, self.prospects, shared)
        else:
            planned = self.desk.work(
                "Beregner priser", lambda office: office.read(campaign.plan, self.prospects, shared), changes=False
            )
        self.table.set_rows(planned)
        chosen = [offer for offer in planned if not offer.left_out]
        counted = f"{len(chosen)} af {danish.count(len(planned), 'adresse', 'adresser')} får et tilbud."
        self.summary.setText(counted if planned else "")
        return chosen

    def _add(self, prospects: list[Prospect], name: str) -> None:
        self.prospects += prospects
        if not self.form.value("campaign"):
            self.form.set_values({"campaign": name})
        self._plan()

    def _add_street(self) -> None:
        hint = "Fx 1-15, 2-20, 22A. 1-15 er de ulige numre, 2-20 de lige, og 1-20 er dem alle."
        numbers = Field("numbers", "Husnumre", TextEditor(), required=True, hint=hint)
        form = Form([Field("name", "Vej", TextEditor(), required=True), numbers])

        def submit(values: Values) -> tuple[list[Prospect], str]:
            return campaign.street(**values), values["name"]

        def add(street: tuple[list[Prospect], str]) -> None:
            prospects, name = street
            self._add(prospects, name)

        FormDialog(self, "Tilføj vej", form, submit, verb="Tilføj", then=add).open()

    def _read_list(self) -> None:
        if path := files.ask_open(self, "Indlæs liste", _LISTS):
            prospects = self.desk.work(
                "Læser listen", lambda office: office.read(campaign.read_prospects, path), changes=False
            )
            self._add(prospects, path.stem)

    def _edit(self, planned: CampaignOffer) -> None:
        before = planned.prospect
        items = [
            Field("address", "Adresse", TextEditor(), required=True),
            Field("name", "Navn", TextEditor()),
            Field("dwelling_m2", "Boligareal", NumberEditor("m²")),
            Field("business_m2", "Erhvervsareal", NumberEditor("m²")),
            Field("pipe_m", "Stikledning", NumberEditor("m")),
        ]

        def submit(values: Values) -> None:
            self.prospects = [
                replace(before, **values) if prospect is before else prospect for prospect in self.prospects
            ]

        FormDialog(
            self, "Ret adresse", Form(items, vars(before)), submit, then=lambda _: self._plan(), width=440
        ).open()

    def _remove(self) -> None:
        gone = {id(offer.prospect) for offer in self.table.selected}
        self.prospects = [prospect for prospect in self.prospects if id(prospect) not in gone]
        self._plan()

    def _show(self) -> None:
        chosen = self._ready()
        current = self.table.current
        one = current if current and not current.left_out else chosen[0]
        preview(self.desk, self.desk.read(offers.preview_offer, one.enquiry))

    def _ready(self) -> list[CampaignOffer]:
        """The addresses that get an offer. Refuses if the form is wrong or there are none."""
        self._shared()
        if chosen := self._plan():
            return chosen
        raise Refused("Ingen adresser kan få et tilbud endnu. Tilføj nogle, og udfyld det, der mangler.")

    def _ask(self) -> None:
        chosen = self._ready()
        whole = danish.kroner(total(offer.total for offer in chosen if offer.total))
        text = f"Udsted {len(chosen)} tilbud på i alt {whole} inkl. moms? Hver adresse får sin egen sag."

        def ask() -> None:
            confirm(self, text, "Udsted", lambda: with_assumed_settled(self.desk, self._issue))

        with_terms_confirmed(self.desk, ask)

    def _issue(self) -> None:
        name = self.form.value("campaign")
        shared = self._shared()
        issued = self.desk.work(
            "Udsteder tilbud", lambda office: office.run(campaign.run_campaign, name, self.prospects, shared)
        )
        self.accept()
        self.desk.go(Place("connections"))
        send_out(self.desk, issued)


def open_campaign(desk: Desk) -> None:
    refuse_if_read_only(desk.window)
    CampaignDialog(desk).open()
