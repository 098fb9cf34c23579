"""Typing a meter's make, type, year and lot, and the results of its tests."""

from collections.abc import Sequence
from functools import partial

from fjvdesk.billing.metering.control import RESULTS, MeterTest
from fjvdesk.core import danish
from fjvdesk.office.meters import facts, listing
from fjvdesk.office.meters.facts import FACT_TITLES
from fjvdesk.office.meters.listing import KnownMeter
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, confirm
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_TEST_COLUMNS: list[Column[MeterTest]] = [
    Column("Dato", lambda test: test.day),
    Column("Gælder", lambda test: f"Parti {test.lot}" if test.lot else "Måleren"),
    Column("Resultat", lambda test: RESULTS[test.result]),
    Column("Bemærkning", lambda test: test.note, stretch=True),
]


def edit_facts(desk: Desk, meters: Sequence[KnownMeter]) -> None:
    """A field begins with what the meters have in common. Only the fields that are changed are stored."""
    common = {}
    for key, values in _values_of(meters).items():
        common[key] = values.pop() if len(values) == 1 else None
    fields = [
        Field("make", FACT_TITLES["make"], TextEditor()),
        Field("model", FACT_TITLES["model"], TextEditor()),
        Field(
            "year", FACT_TITLES["year"], NumberEditor(whole=True), hint="Året, den er verificeret. Det står på måleren."
        ),
        Field("lot", FACT_TITLES["lot"], TextEditor(), hint="Ens målere, der kontrolleres med én stikprøve."),
    ]
    form = Form(fields, common)
    at_first = form.values()

    def submit(typed: Values) -> None:
        changed = {key: value for key, value in typed.items() if value != at_first[key]}
        desk.run(facts.describe_meters, [meter.number for meter in meters], changed)

    title = f"Måler {meters[0].number}"
    intro = ""
    if len(meters) > 1:
        title = danish.count(len(meters), "måler", "målere")
        intro = "Det, du ændrer, gælder alle de valgte målere. Resten står, som det er."
    FormDialog(desk.window, title, form, submit, intro=intro).open()


def _values_of(meters: Sequence[KnownMeter]) -> dict[str, set[object]]:
    return {
        "make": {meter.make for meter in meters},
        "model": {meter.model for meter in meters},
        "year": {meter.year for meter in meters},
        "lot": {meter.lot for meter in meters},
    }


def show_tests(desk: Desk, number: str) -> None:
    def load() -> list[MeterTest]:
        return sorted(_known(desk, number).tests, key=lambda test: test.day, reverse=True)

    empty = "Måleren er ikke kontrolleret. Brug »Ny kontrol«, når der kommer et resultat."
    table = Table("Kontrolresultater", _TEST_COLUMNS, empty=empty, key=lambda test: test.id)
    buttons = [
        button("Ny kontrol …", partial(_new_test, desk, number)),
        row_button(table, "Slet …", partial(_delete_test, desk)),
    ]
    ListDialog(desk, f"Kontrol af måler {number}", table, load, buttons, size=(680, 300)).open()


def _known(desk: Desk, number: str) -> KnownMeter:
    return desk.read(listing.known_meters, [number])[number]


def _new_test(desk: Desk, number: str) -> None:
    def submit(values: Values) -> None:
        desk.run(facts.record_test, number, values["day"], values["result"], values["note"], of_lot=values["of_lot"])

    scopes = {False: f"Kun måler {number}"}
    if lot := _known(desk, number).lot:
        scopes[True] = f"Hele parti {lot} (stikprøve)"
    fields = [
        Field("day", "Dato", DayEditor(), required=True),
        Field("of_lot", "Gælder", ChoiceEditor(scopes)),
        Field("result", "Resultat", ChoiceEditor(RESULTS), hint="Godkendt er inden for grænserne for en ny måler."),
        Field("note", "Bemærkning", TextEditor("fx laboratorium, rapportnr. og stikprøvens størrelse")),
    ]
    intro = "Resultatet ændrer ingen regninger. Har måleren vist forkert, så brug også »Måleren viser forkert«."
    FormDialog(desk.window, "Ny kontrol", Form(fields, {"day": desk.today}), submit, intro=intro).open()


def _delete_test(desk: Desk, test: MeterTest) -> None:
    scope = f" for hele parti {test.lot}" if test.lot else ""
    text = f"Slet kontrollen fra {danish.day(test.day)}{scope}?"
    confirm(desk.window, text, "Slet", partial(desk.run, facts.delete_test, test.id))
