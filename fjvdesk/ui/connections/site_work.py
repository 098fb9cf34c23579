"""The dialogs that follow the work in the ground: the final calculation, the meter, and a development's plots."""

from decimal import Decimal
from functools import partial
from itertools import chain

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.connections.final import OfferedAndFinal
from fjvdesk.billing.connections.project import Project
from fjvdesk.core import danish
from fjvdesk.core.models import validated
from fjvdesk.core.periods import LATEST
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import invoicing, overview, work
from fjvdesk.office.connections.invoicing import Measurement
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.register import fees, readings
from fjvdesk.office.register.places import NewMeter, likely_house
from fjvdesk.tariff.fee_roles import FeeRole
from fjvdesk.ui.connections import fields
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.correspondence.welcome import offer_welcome
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.meters import fee_fields
from fjvdesk.ui.register.reading_fields import MeterFields, NewMeterFields
from fjvdesk.ui.widgets.basics import button, holding, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, LinesEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table


def settle(desk: Desk, case: Case) -> None:
    """Opens the final calculation, or its correction."""
    with_assumed_settled(desk, partial(_open_final, desk, case))


def _open_final(desk: Desk, case: Case) -> None:
    stated = invoicing.to_measure(case)
    needed = [] if case.finals else invoicing.must_measure(case)
    columns: list[Column[OfferedAndFinal]] = [
        Column("Linje", lambda line: line.text, stretch=True),
        Column("Tilbud, kr.", lambda line: line.offered, 2),
        Column("Endelig, kr.", lambda line: line.final, 2),
        Column("Forskel, kr.", lambda line: line.change, 2),
    ]
    table = Table(
        "Sammenligning", columns, empty="Skriv de målte tal, så vises den endelige pris ved siden af tilbuddet."
    )
    table.setMinimumHeight(190)
    table.model.bold = lambda line: line is table.rows[-1]
    hints = {key: f"I tilbuddet: {danish.number(stated[key] or 0)}" for key in needed}
    hints.setdefault("actual_cost", "Kun ved ledning efter regning.")
    figures = [fields.number_field(case.sheet, key, hints.get(key, "")) for key in stated]

    def show_draft() -> None:
        preview(desk, desk.read(invoicing.preview_final, case.id, typed(form.values())))

    draft = button("Vis &udkast …", show_draft)
    # What must be measured starts empty, so that the offer's estimate is not invoiced by oversight.
    start: Values = {key: value for key, value in stated.items() if value and key not in needed}
    start["extras"] = [line.model_dump() for line in case.project.extras]
    form = Form([*figures, *_reshare(desk, case), fields.extras_field(), table, holding(row(draft, None))], start)

    def typed(values: Values) -> Measurement:
        extras = validated(Project, {"extras": fields.extras_from(values)}).extras
        return Measurement({key: values[key] for key in stated}, extras, values.get("reshare", False))

    def outcome(values: Values) -> str:
        table.set_rows([])
        try:
            final = desk.read(invoicing.calculate, case.id, typed(values))
        except Missing:
            return ""
        except Refused as refused:
            return str(refused)
        table.set_rows([*final.beside_offer, *final.sums])
        before = f"Der er faktureret {danish.kroner(final.already)} " if final.invoiced else ""
        if not final.difference:
            return f"{before}Udsteder en slutafregning uden noget at betale."
        kind = "faktura" if final.difference > 0 else "kreditnota"
        return f"{before}Udsteder en {kind} på {danish.kroner(abs(final.difference))} inkl. moms."

    def submit(values: Values) -> Document:
        return desk.run(invoicing.invoice_final, case.id, typed(values))

    FormDialog(
        desk.window,
        "Slutafregning",
        form,
        submit,
        verb="Udsted",
        intro=_final_intro(case),
        outcome=outcome,
        then=lambda issued: preview(desk, issued),
        width=680,
    ).open()


def _final_intro(case: Case) -> str:
    sentences = [f"{case.address}. Skriv tallene, som de blev."]
    if case.finals:
        sentences.append(f"Priserne er de samme som i slutafregningen af {danish.day(case.finals[0].day)}.")
    return " ".join([*sentences, *overview.doubtful_neighbours(case)])


def _reshare(desk: Desk, case: Case) -> list[Field]:
    if not desk.read(invoicing.may_reshare, case.id):
        return []
    hint = "Kun hvis delingen var forkert, eller en nabo er faldet fra. En ny nabo giver ingen penge tilbage."
    return [Field("reshare", "", FlagEditor("Del den fælles stikledning, som den står nu"), hint=hint)]


def mount(desk: Desk, case: Case) -> None:
    doors = {position: case.project.units[position][0] or "Hovedadressen" for position in case.unmetered}
    which = Field("position", "Kundeforhold", ChoiceEditor(doors))
    old = _OldInstallations(desk, case)
    new = NewMeterFields(desk.read(likely_house).get("unit") or "MWh", desk.read(readings.needs_on, desk.today))
    door = Field("door", "Etage og dør", TextEditor())
    items: list[Field | str | QWidget] = [
        Field("day", "Sat op den", DayEditor(), required=True),
        *new.fields,
        *fee_fields(desk.read(fees.fee_choices, (FeeRole.METER_MOUNTING,), desk.today), charged=False),
        *old.items,
        "Beboeren",
        Field("tenant", "Navn", TextEditor(case.customer.name), hint="Kun hvis en anden skal betale for varmen."),
    ]
    if case.project.others:
        items.insert(0, which)
    elif case.unregistered:
        items.append(door)
    start = {"day": desk.today, "door": case.project.door, "energy.new": Decimal(0)}

    def submit(values: Values) -> int:
        meter = NewMeter(values["meter_number"], values["unit"], new.start(values, values["day"]), values["remote"])
        return desk.run(
            work.mount_meter,
            case.id,
            meter,
            values.get("position", 0),
            tenant=values["tenant"],
            door=values.get("door"),
            fee=values.get("fee"),
            replaced=old.replaced(values),
        )

    form = Form(items, start)
    old.attach(form)
    FormDialog(
        desk.window,
        "Sæt måler op",
        form,
        submit,
        verb="Sæt op",
        intro=f"{case.address} kommer i registret med sine arealer og et budget og afregnes fra dagen efter.",
        then=partial(offer_welcome, desk, news="Måleren er sat op, og ejendommen står nu under Ejendomme."),
    ).open()


class _OldInstallations:
    """The fields that let a new meter take over from an installation that is running at the address."""

    def __init__(self, desk: Desk, case: Case) -> None:
        running = desk.read(work.replaceable, case.id)
        needs = desk.read(readings.needs_on, desk.today)
        self._meters: dict[int, list[MeterFields]] = {}
        choices: dict[int | None, str] = {None: "Nej, den kører videre"}
        for installation in running:
            meters = [meter for meter in desk.read(readings.meters_at, installation.id) if meter.period.last == LATEST]
            self._meters[installation.id] = [MeterFields(meter, needs, required=True) for meter in meters]
            choices[installation.id] = f"Ja, installation {installation.number} {installation.door}".strip()
        editor = ChoiceEditor(choices)
        is_split = case.project.others or case.project.work.existing_network
        if is_split and len(running) == 1:
            editor.set_value(running[0].id)
        self.items: list[Field | str | QWidget] = []
        if running:
            hint = "Den slutter samme dag, og dens måler tages ned."
            self.items = ["Adressen er allerede tilsluttet", Field("replaced", "Afløses den gamle?", editor, hint=hint)]
        for meter_fields in chain.from_iterable(self._meters.values()):
            self.items += meter_fields.items

    def attach(self, form: Form) -> None:
        def follow() -> None:
            for installation_id, meters in self._meters.items():
                for meter_fields in meters:
                    meter_fields.follow(form, form.value("day"), shown=installation_id == form.value("replaced"))

        form.changed.connect(follow)
        follow()

    def replaced(self, values: Values) -> work.Replaced | None:
        installation_id = values.get("replaced")
        if installation_id is None:
            return None
        last = {meter.id: meter.final(values, values["day"]) for meter in self._meters[installation_id]}
        return work.Replaced(installation_id, last)


def register_plots(desk: Desk, case: Case) -> None:
    plan = case.project.development
    if plan is None:
        return
    numbers = range(1, (plan.plots or 0) + 1)
    proposed = [f"bolig {number}" if plan.one_property else f"{case.row.address} {number}" for number in numbers]
    text = "Boligernes dør eller nummer, én på hver linje" if plan.one_property else "Adresser, én på hver linje"
    form = Form([Field("names", text, LinesEditor(10), wide=True)], {"names": "\n".join(proposed)})

    def submit(values: Values) -> list[int]:
        return desk.run(work.register_plots, case.id, [line for line in values["names"].splitlines() if line])

    FormDialog(
        desk.window,
        "Opret parceller",
        form,
        submit,
        verb="Opret",
        intro="Hver får sin egen forespørgsel, med udstykkeren som kunde, til køberen er kendt.",
        then=lambda made: desk.say(f"{danish.count(len(made), 'forespørgsel', 'forespørgsler')} er oprettet."),
    ).open()
