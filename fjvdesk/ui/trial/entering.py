"""Typing in one installation's figures from an old statement."""

from collections.abc import Callable

from fjvdesk.billing.trials.old_system import OldFigures
from fjvdesk.core.units import WATER, as_billed
from fjvdesk.office.supply import parties
from fjvdesk.office.trial import old_figures
from fjvdesk.office.trial.comparing import TrialRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor, PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_INTRO = "Skriv tallene fra den gamle opgørelse. Kun totalen kræves; de øvrige hjælper med at finde årsagen."


def enter_figures(desk: Desk, year: int, then: Callable[[int], object], row: TrialRow | None = None) -> None:
    """Opens a form for new figures, or for mending those of `row`. `then` gets the installation's id."""
    titles = list(desk.read(old_figures.line_titles))
    if row:
        titles += row.old.lines
    titles = list(dict.fromkeys(titles))
    sites = desk.read(parties.sites, [row.site.id] if row else None)
    choices = {site.id: f"{site.street} · inst. {site.number}" for site in sites.values()}
    measures = desk.read(old_figures.measures_of, year)
    unit = "kWh" if measures.unit == WATER else measures.unit
    form = Form(
        [
            Field("installation", "Installation", PickEditor(choices), required=True),
            Field("total", "I alt inkl. moms", NumberEditor("kr.", negative=True), required=True),
            Field("billed", "Opkrævet aconto", NumberEditor("kr.")),
            Field("kwh", "Forbrug", NumberEditor(unit)),
            Field("volume", "Vandmængde", NumberEditor("m³")),
            Field("area", "Afregnet areal", NumberEditor("m²")),
            "Linjer",
            Field("lines_with_vat", "Beløbene er", ChoiceEditor({False: "Uden moms", True: "Med moms"})),
            *(Field(title, title, NumberEditor("kr.", negative=True)) for title in titles),
        ]
    )
    if row:
        form.set_values({**vars(row.old), **row.old.lines, "installation": row.site.id})
        form.fields["installation"].editor.setEnabled(False)
        if row.old.kwh is not None:
            form.set_values({"kwh": as_billed(row.old.kwh, "kWh", unit)})
    priced = {"kwh": measures.unit != WATER, "volume": measures.volume, "area": measures.area}
    for key, is_priced in priced.items():
        form.show_field(key, is_priced or form.value(key) is not None)

    def submit(values: Values) -> int:
        heat = values.get("kwh")
        figures = OldFigures(
            total=values["total"],
            billed=values["billed"],
            kwh=None if heat is None else as_billed(heat, unit, "kWh"),
            volume=values.get("volume"),
            area=values.get("area"),
            lines={title: values[title] for title in titles if values[title] is not None},
            lines_with_vat=values["lines_with_vat"],
            statements=row.old.statements if row else 1,
        )
        installation_id: int = values["installation"]
        desk.run(old_figures.enter, year, installation_id, figures)
        return installation_id

    FormDialog(desk.window, "Gammel opgørelse", form, submit, intro=_INTRO, then=then).open()
