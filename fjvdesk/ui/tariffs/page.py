"""The tab Takster: the sheets with their drafts and versions, and the prices of the one that is selected."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from fjvdesk.billing.trials.standard_house import yearly_prices
from fjvdesk.core import danish
from fjvdesk.core.files import safe_name, write_bytes
from fjvdesk.core.models import path_of
from fjvdesk.core.problems import Refused
from fjvdesk.core.yamlfile import read_text
from fjvdesk.office.session.todo import Place
from fjvdesk.office.tariffs import papers, versions
from fjvdesk.office.tariffs.houses import standard_houses
from fjvdesk.office.tariffs.versions import Version, VersionState
from fjvdesk.tariff import revise
from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.load import load_tariff, parse_sheet, shipped_names
from fjvdesk.tariff.outline import Outline
from fjvdesk.tariff.prices import PriceChange
from fjvdesk.tariff.review import review_data
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.write import as_data
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.tariffs.assumed import show_assumed
from fjvdesk.ui.tariffs.editor import edit_sheet
from fjvdesk.ui.tariffs.first_sheet import ask_for_replacement, ask_sheet, can_be_reopened, change_answers
from fjvdesk.ui.tariffs.houses import ask_standard_houses
from fjvdesk.ui.tariffs.in_force import ask_filing_day, ask_to_put_in_force
from fjvdesk.ui.tariffs.new_prices import ask_price_change
from fjvdesk.ui.tariffs.price_table import PriceListView
from fjvdesk.ui.tariffs.successors import ask_next_year
from fjvdesk.ui.tariffs.trial import Findings
from fjvdesk.ui.tariffs.what_if import show_what_if
from fjvdesk.ui.tariffs.year_move import ask_year_move
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, holding, label, row, split
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_YAML = "Takstblad (*.yaml *.yml)"
_NUMBER_COLUMN = 2


class TariffsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.versions: list[Version] = []
        columns: list[Column[Version]] = [
            Column("Gælder", lambda version: str(version.period), stretch=True),
            Column("Status", self._standing),
            Column("Udgave", lambda version: None if version.standing is VersionState.DRAFT else version.number, 0),
        ]
        self.table = Table("Takstblade", columns, key=lambda version: version.id)
        self.table.model.tone = lambda version: "muted" if version.standing is VersionState.REPLACED else None
        self.table.model.bold = lambda version: (
            version.standing is VersionState.IN_FORCE and desk.today in version.period
        )
        self.table.view.horizontalHeader().setSectionsClickable(False)
        self.table.selection_changed.connect(self._show)
        self.table.on_activate(lambda _: self.edit())
        self.history = QCheckBox("Vis erstattede udgaver")
        self.history.toggled.connect(self._list)
        self.title = label(role="title")
        self.about = label(role="muted")
        self.house = label(role="strong")
        self.prices = PriceListView("Priser")
        self.findings = Findings()
        self.prices.on_activate(self._edit_price)
        self.findings.chosen.connect(self._edit_at)
        self.in_force = button("&Sæt i kraft …", self.put_in_force)
        self.filing = button("&Anmeldt …", self.record_filing)
        self.assumed = button("Antagne &værdier …", partial(show_assumed, desk))
        self.sound_sheet_buttons = (
            button("Hvad nu hv&is …", self.what_if),
            button("Takst&blad som PDF", self.print_sheet),
        )
        actions = row(
            button("Re&t …", self.edit, primary=True),
            self.in_force,
            *self.sound_sheet_buttons,
            MenuButton("&Mere", self._more_menu()),
            None,
        )
        new = MenuButton("&Nyt takstblad", self._new_sheet_menu())
        left = column(
            row(button("Næst&e års takstblad …", partial(start_next_year, desk)), new, None), self.table, self.history
        )
        checks = holding(column(row(label("Kontrol", "heading"), None, self.assumed, self.filing), self.findings))
        right = column(self.title, self.about, actions, self.house, split((self.prices, 7), (checks, 3), vertical=True))
        right.setStretch(4, 1)
        self.setLayout(column(split((holding(left), 1), (holding(right), 2))))

    def _new_sheet_menu(self) -> list[MenuItem]:
        return [
            MenuItem("Prisændring i årets løb …", partial(ask_price_change, self.desk)),
            MenuItem("Flyt varmeåret …", partial(ask_year_move, self.desk, self.select)),
            MenuItem("Ud fra nogle få spørgsmål …", self.from_questions),
            MenuItem(
                "I stedet for det nuværende …",
                partial(ask_for_replacement, self.desk),
                partial(self.desk.read, versions.nothing_issued),
            ),
            MenuItem("Ud fra et medfølgende takstblad …", self.from_shipped),
            MenuItem("Indlæs fra en fil …", self.load),
        ]

    def _more_menu(self) -> list[MenuItem]:
        return [
            MenuItem("Ret svarene på spørgsmålene …", self.reopen_questions, lambda: can_be_reopened(self.current)),
            MenuItem("Varsel om prisstigning …", self.notices),
            MenuItem("Ret opgørelser, der ikke passer …", self.corrections),
            MenuItem("Standardhuse …", partial(ask_standard_houses, self.desk)),
            MenuItem("Gem takstbladet som fil …", self.save, lambda: not self.current.unfinished),
            MenuItem(
                "Træk tilbage til kladde …", self.withdraw, lambda: self.current.standing is VersionState.IN_FORCE
            ),
            MenuItem("Slet kladden …", self.delete, lambda: self.current.standing is VersionState.DRAFT),
        ]

    @property
    def current(self) -> Version:
        if (version := self.table.current) is None:
            raise Refused("Vælg først et takstblad i listen.")
        return version

    def refresh(self) -> None:
        self.versions = self.desk.read(versions.versions)
        self.history.setVisible(any(version.standing is VersionState.REPLACED for version in self.versions))
        self._list()

    def go(self, place: Place) -> None:
        if place.id is not None:
            self.select(place.id)

    def select(self, sheet_id: int) -> None:
        self.freshen()
        self.table.select(sheet_id)

    def _standing(self, version: Version) -> str:
        if version.unfinished:
            return "Kladde med fejl"
        if version.standing is VersionState.DRAFT:
            return "Kladde"
        if version.standing is VersionState.REPLACED:
            return "Erstattet"
        today = self.desk.today
        if today in version.period:
            return "Gælder nu"
        return "Kommende" if today < version.period.first else "Udløbet"

    def _list(self) -> None:
        with_history = self.history.isChecked()
        self.table.view.setColumnHidden(_NUMBER_COLUMN, not with_history)
        listed = list(self.versions)
        if not with_history:
            listed = [version for version in listed if version.standing is not VersionState.REPLACED]
        self.table.set_rows(listed)
        if self.table.current is None:
            self.table.select(self._version_of_today().id)
        self._show()

    def _version_of_today(self) -> Version:
        """The newest version in force that has begun, or the earliest if none has."""
        in_force = _in_force(self.versions)
        for version in in_force:
            if version.period.first <= self.desk.today:
                return version
        return in_force[-1]

    def _show(self) -> None:
        version = self.table.current
        if version is None:
            return
        sheet = version.sheet
        before = versions.predecessor(self.versions, version)
        kind = "Kladde" if version.standing is VersionState.DRAFT else "Takstblad"
        self.title.setText(f"{kind} {version.period}")
        self.about.setText(_about(version, before))
        self.house.setText(yearly_prices(sheet, self.desk.read(standard_houses)))
        self.prices.show_sheet(sheet, before.sheet if before else None)
        outline = Outline(version.unfinished or as_data(sheet))
        others = [other.sheet for other in _in_force(self.versions)]
        self.findings.show_review(review_data(outline.data, others), outline)
        for action in (self.in_force, self.filing, *self.sound_sheet_buttons):
            action.setEnabled(not version.unfinished)
        self.in_force.setVisible(version.standing is VersionState.DRAFT)
        self.filing.setVisible(version.standing is not VersionState.REPLACED)
        self.assumed.setVisible(version.standing is VersionState.IN_FORCE and bool(assumptions(sheet)))

    def edit(self) -> None:
        self._edit_at("")

    def _edit_at(self, path: str) -> None:
        edit_sheet(self.desk, self.current.sheet, self.current.id, self.select, path)

    def _edit_price(self, change: PriceChange) -> None:
        self._edit_at(f"{path_of(change.after.location)}.price" if change.after else "")

    def _edit_new(self, sheet: Sheet) -> None:
        edit_sheet(self.desk, sheet, then=self.select)

    def put_in_force(self) -> None:
        ask_to_put_in_force(self.desk, self.current.sheet, self.current.id, self.select)

    def from_questions(self) -> None:
        ask_sheet(self.desk, revise.following_day(self._latest()), self.select)

    def reopen_questions(self) -> None:
        change_answers(self.desk, self.current, self.select)

    def from_shipped(self) -> None:
        shipped = {name: load_tariff(name).sheets[-1] for name in shipped_names()}
        latest = self._latest()
        choices = {name: f"{sheet.utility}, {sheet.period}" for name, sheet in shipped.items()}
        fields = [
            Field("name", "Takstblad", ChoiceEditor(choices)),
            Field("first", "Gælder fra", DayEditor(), required=True),
        ]

        def adopted(values: Values) -> Sheet:
            return revise.adopted(shipped[values["name"]], latest.utility, values["first"])

        form = Form(fields, {"first": revise.following_day(latest)})
        intro = "Vælg det, der ligner jeres mest, og ret det til."
        FormDialog(self, "Nyt takstblad", form, adopted, verb="Fortsæt", intro=intro, then=self._edit_new).open()

    def load(self) -> None:
        if path := files.ask_open(self, "Indlæs takstblad", _YAML):
            sheet = parse_sheet(read_text(path), path.name)
            self.select(self.desk.run(versions.save_draft, sheet))
            self.desk.say("Takstbladet er indlæst som kladde.")

    def save(self) -> None:
        version = self.current
        name = safe_name(f"Takstblad {version.period.first}")
        if path := files.ask_save(self, "Gem takstblad", f"{name}.yaml", _YAML):
            write_bytes(path, version.text.encode())
            self.desk.say(f"Gemt: {path.name}")

    def record_filing(self) -> None:
        ask_filing_day(self.desk, self.current.id, self.current.sheet.filed, self.select)

    def withdraw(self) -> None:
        version = self.current
        self.desk.read(versions.withdrawable, version.id)
        text = f"Takstbladet {version.period} bliver en kladde igen og bruges ikke længere."
        confirm(self, text, "Træk tilbage", lambda: self.desk.run(versions.withdraw, version.id))

    def delete(self) -> None:
        version = self.current
        confirm(
            self, f"Kladden {version.period} slettes.", "Slet", lambda: self.desk.run(versions.delete_draft, version.id)
        )

    def print_sheet(self) -> None:
        preview(self.desk, self.desk.read(papers.public_sheet, self.current.id))

    def what_if(self) -> None:
        show_what_if(self.desk, self.current, self.select)

    def notices(self) -> None:
        self.desk.go(Place("", action="price_notices"))

    def corrections(self) -> None:
        from fjvdesk.ui.yearend.corrections import show_corrections  # loaded only when it is asked for

        show_corrections(self.desk)

    def _latest(self) -> Sheet:
        return _in_force(self.versions)[0].sheet


def _in_force(stored: list[Version]) -> list[Version]:
    """The versions in force, the newest first."""
    return [version for version in stored if version.standing is VersionState.IN_FORCE]


def _about(version: Version, before: Version | None) -> str:
    """The line of remarks under a sheet's title."""
    sheet = version.sheet
    remarks = []
    if source := sheet.source or sheet.utility:
        remarks.append(source)
    if version.unfinished:
        remarks.append("priserne vises, som de var, før fejlen kom")
    if sheet.example:
        remarks.append("opdigtede priser")
    remarks.append(f"anmeldt {danish.day(sheet.filed)}" if sheet.filed else "ikke registreret som anmeldt")
    if version.documents:
        remarks.append(danish.count(version.documents, "udstedt dokument", "udstedte dokumenter"))
    if before:
        remarks.append(f"sammenlignet med {before.period}, udgave {before.number}")
    return " · ".join(remarks)


def start_next_year(desk: Desk) -> None:
    desk.go(Place("tariffs"))
    latest = _in_force(desk.read(versions.versions))[0]
    ask_next_year(desk, latest.sheet, lambda sheet_id: desk.go(Place("tariffs", sheet_id)))
