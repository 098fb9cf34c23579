"""The dialogs that follow the work in the ground: the final calculation, the meter, and a development's plots."""

from decimal import Decimal
from functools import partial

from fjvdesk.billing.final import Compared
from fjvdesk.billing.project import Project
from fjvdesk.core import danish
from fjvdesk.core.models import validated
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.letters.document import Document
from fjvdesk.office.connections import invoicing, work
from fjvdesk.office.connections.invoicing import Measurement
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.register.places import NewMeter, likely_house
from fjvdesk.ui.connections import fields
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.reading_fields import NewMeterFields
from fjvdesk.ui.widgets.basics import button, holding, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, LinesEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table


def settle(desk: Desk, case: Case) -> None:
    with_assumed_settled(desk, partial(_open_final, desk, case))


def _open_final(desk: Desk, case: Case) -> None:
    stated, needed = invoicing.to_measure(case), [] if case.final else invoicing.must_measure(case)
    columns: list[Column[Compared]] = [
        Column("Linje", lambda each: each.text, stretch=True),
        Column("Tilbud, kr.", lambda each: each.offered, 2),
        Column("Endelig, kr.", lambda each: each.final, 2),
        Column("Forskel, kr.", lambda each: each.change, 2),
    ]
    table = Table(
        "Sammenligning", columns, empty="Skriv de målte tal, så vises den endelige pris ved siden af tilbuddet."
    )
    table.setMinimumHeight(190)
    table.model.bold = lambda each: each is table.rows[-1]
    hints = {key: f"I tilbuddet: {danish.number(stated[key] or 0)}" for key in needed}
    hints.setdefault("actual_cost", "Kun ved ledning efter regning.")
    figures = [fields.number_field(case.sheet, key, hints.get(key, "")) for key in stated]
    draft = button(
        "Vis &udkast …", lambda: preview(desk, desk.read(invoicing.preview_final, case.id, typed(form.values())))
    )
    form = Form(
        [*figures, fields.extras_field(), table, holding(row(draft, None))],
        {key: value for key, value in stated.items() if value and key not in needed}
        | {"extras": [line.model_dump() for line in case.project.extras]},
    )

    def typed(values: Values) -> Measurement:
        extras = validated(Project, {"extras": fields.extras_from(values)}).extras
        return Measurement({key: values[key] for key in stated}, extras)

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
        *(desk.window, "Slutafregning", form, submit),
        verb="Udsted",
        intro=f"{case.address}. Skriv tallene, som de blev.",
        outcome=outcome,
        then=lambda issued: preview(desk, issued),
        width=680,
    ).open()


def mount(desk: Desk, case: Case) -> None:
    doors = {position: case.project.units[position][0] or "Hovedadressen" for position in case.unmetered}
    which = Field("position", "Kundeforhold", ChoiceEditor(doors))
    new = NewMeterFields(desk.read(likely_house).get("unit") or "MWh")
    door = Field("door", "Etage og dør", TextEditor())
    items: list[Field | str] = [
        *([which] if case.project.others else []),
        Field("day", "Sat op den", DayEditor(), required=True),
        *new.fields,
        "Beboeren",
        Field("tenant", "Navn", TextEditor(case.customer.name), hint="Kun hvis en anden skal betale for varmen."),
        *([door] if not case.project.others and case.unregistered else []),
    ]
    start = {"day": desk.today, "door": case.project.door, "energy.new": Decimal(0)}

    def submit(values: Values) -> int:
        meter = NewMeter(values["meter_number"], values["unit"], new.start(values, values["day"]), values["remote"])
        position = values.get("position", 0)
        return desk.run(work.mount_meter, case.id, meter, position, tenant=values["tenant"], door=values.get("door"))

    FormDialog(
        *(desk.window, "Sæt måler op", Form(items, start), submit),
        verb="Sæt op",
        intro=f"{case.address} kommer i registret med sine arealer og et budget og afregnes fra dagen efter.",
        then=lambda _: desk.say("Måleren er sat op. Ejendommen står nu under Ejendomme."),
    ).open()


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
        *(desk.window, "Opret parceller", form, submit),
        verb="Opret",
        intro="Hver får sin egen forespørgsel, med udstykkeren som kunde, til køberen er kendt.",
        then=lambda made: desk.say(f"{danish.count(len(made), 'forespørgsel', 'forespørgsler')} er oprettet."),
    ).open()
