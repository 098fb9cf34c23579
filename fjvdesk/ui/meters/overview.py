"""All the meters that are up, and which of them are due for a check or replacement."""

from collections.abc import Callable

from fjvdesk.billing.metering.control import RESULTS
from fjvdesk.core import danish
from fjvdesk.core.models import validated
from fjvdesk.office.meters import listing
from fjvdesk.office.meters.listing import DUTIES, MONTHS_AHEAD, KnownMeter, MountedMeter
from fjvdesk.office.meters.settings import MeterControl, set_intervals
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.start import start_import
from fjvdesk.ui.meters.facts import edit_facts, show_tests
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import button, column, label, row
from fjvdesk.ui.widgets.dialogs import PanelDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.table import Column, Table

_ALL = "Alle målere"
_DUE = f"Til kontrol eller udskiftning inden {MONTHS_AHEAD} måneder"
_UNKNOWN = "Uden årgang og kontrol"


def _latest_test(meter: KnownMeter) -> str:
    return f"{meter.test.day.year}: {RESULTS[meter.test.result]}" if meter.test else ""


_COLUMNS: list[Column[MountedMeter]] = [
    Column("Adresse", lambda mounted: mounted.site.street),
    Column("Målernr.", lambda mounted: mounted.meter.number),
    Column("Fabrikat", lambda mounted: mounted.meter.make),
    Column("Type", lambda mounted: mounted.meter.model),
    Column("Årgang", lambda mounted: mounted.meter.year),
    Column("Parti", lambda mounted: mounted.meter.lot),
    Column("Seneste kontrol", lambda mounted: _latest_test(mounted.meter), stretch=True),
    Column("Opgave", lambda mounted: DUTIES[mounted.meter.due.duty] if mounted.meter.due else ""),
    Column("Frist", lambda mounted: mounted.meter.due.day if mounted.meter.due else None),
]


class MetersDialog(PanelDialog):
    def __init__(self, desk: Desk, selection: str) -> None:
        super().__init__(desk, "Målerliste og kontrol")
        self.meters: list[MountedMeter] = []
        self.selections: dict[str, Callable[[KnownMeter], bool]] = {
            _ALL: lambda meter: True,
            _DUE: lambda meter: meter.is_due(desk.today),
            _UNKNOWN: lambda meter: meter.due is None,
        }
        self.selection = ChoiceEditor({name: name for name in self.selections})
        self.selection.set_accessible_name("Vis")
        self.selection.set_value(selection)
        search = TextEditor("Søg adresse, målernr., type eller parti")
        search.set_accessible_name("Søg måler")
        self.table = Table("Målerliste", _COLUMNS, key=lambda mounted: mounted.meter.number, several=True)
        self.table.model.tone = self._tone
        self.table.on_activate(self._edit)
        self.summary = label(role="muted")
        buttons = [
            row_button(self.table, "&Oplysninger …", self._edit),
            row_button(self.table, "&Kontrolresultater …", lambda mounted: show_tests(desk, mounted.meter.number)),
            row_button(self.table, "Vis e&jendommen", self._go),
            None,
            button("&Indlæs liste …", lambda: start_import(desk, kind="meters")),
            button("I&ntervaller …", lambda: _edit_intervals(desk)),
        ]
        top = row(label("Vis", wrap=False), self.selection, search)
        top.setStretch(1, 1)
        top.setStretch(2, 1)
        self.arrange([column(top, self.table, self.summary)], buttons, 1100, 580)
        search.changed.connect(lambda: self.table.search(search.value()))
        self.selection.changed.connect(self._list)
        desk.changed.connect(self.reload)
        self.finished.connect(lambda: desk.changed.disconnect(self.reload))
        self.reload()
        search.setFocus()

    def reload(self) -> None:
        self.meters = self.desk.read(listing.mounted_meters)
        due = sum(mounted.meter.is_due(self.desk.today) for mounted in self.meters)
        unknown = sum(mounted.meter.due is None for mounted in self.meters)
        summary = f"{danish.count(len(self.meters), 'måler', 'målere')} er sat op."
        if due:
            summary += f" {danish.number(due)} skal til kontrol eller udskiftes inden {MONTHS_AHEAD} måneder."
        if unknown:
            summary += f" {danish.number(unknown)} har ingen frist, da årgangen mangler. Flere kan udfyldes på én gang."
        self.summary.setText(summary)
        self._list()

    def _list(self) -> None:
        is_wanted = self.selections[self.selection.value()]
        self.table.empty = "Ingen målere her. Vælg »Alle målere«." if self.meters else "Sæt målere op på ejendommene."
        self.table.set_rows([mounted for mounted in self.meters if is_wanted(mounted.meter)])
        if self.table.current is None:
            self.table.view.selectRow(0)

    def _tone(self, mounted: MountedMeter) -> Tone | None:
        due = mounted.meter.due
        if due and due.day <= self.desk.today:
            return "bad"
        return "warning" if mounted.meter.is_due(self.desk.today) else None

    def _edit(self, current: MountedMeter) -> None:
        edit_facts(self.desk, [mounted.meter for mounted in self.table.selected or [current]])

    def _go(self, mounted: MountedMeter) -> None:
        self.accept()
        self.desk.go(Place("register", mounted.site.id, "readings"))


def show_all(desk: Desk) -> None:
    MetersDialog(desk, _ALL).open()


def show_due(desk: Desk) -> None:
    MetersDialog(desk, _DUE).open()


def _edit_intervals(desk: Desk) -> None:
    def submit(values: Values) -> None:
        desk.run(set_intervals, validated(MeterControl, values))

    fields = [
        Field("first_years", "Første kontrol efter", NumberEditor("år", whole=True), required=True),
        Field("as_new_years", "Efter en godkendt kontrol", NumberEditor("år", whole=True), required=True),
        Field("in_use_years", "Når kun driftsgrænsen er overholdt", NumberEditor("år", whole=True), required=True),
    ]
    form = Form(fields, desk.read(Books.settings, MeterControl).model_dump())
    intro = "Værket fastsætter selv intervallerne i sin egenkontrol. Fristen er udgangen af det sidste år."
    FormDialog(desk.window, "Intervaller for målerkontrol", form, submit, intro=intro).open()
