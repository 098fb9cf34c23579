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
from fjvdesk.office.tariffs.versions import Version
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
from fjvdesk.ui.tariffs.year_move import ask_year_move
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, holding, label, row, split
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.table import Column, Table

_YAML = "Takstblad (*.yaml *.yml)"


class TariffsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.versions: list[Version] = []
        columns: list[Column[Version]] = [
            Column("Gælder", lambda each: str(each.period), stretch=True),
            Column("Status", self._standing),
            Column("Udgave", lambda each: None if each.standing == "draft" else each.number, 0),
        ]
        self.table = Table("Takstblade", columns, key=lambda each: each.id)
        self.table.model.tone = lambda each: "muted" if each.standing == "replaced" else None
        self.table.model.bold = lambda each: each.standing == "in_force" and desk.today in each.period
        self.table.view.horizontalHeader().setSectionsClickable(False)
        self.table.selection_changed.connect(self._show)
        self.table.on_activate(lambda _: self.edit())
        self.history = QCheckBox("Vis erstattede udgaver")
        self.history.toggled.connect(self._list)
        self.title, self.about, self.house = label(role="title"), label(role="muted"), label(role="strong")
        self.prices, self.findings = PriceListView("Priser"), Findings()
        self.prices.on_activate(self._edit_price)
        self.findings.chosen.connect(self._edit_at)
        self.in_force = button("&Sæt i kraft …", self.put_in_force)
        self.filing = button("&Anmeldt …", self.record_filing)
        self.assumed = button("Antagne &værdier …", partial(show_assumed, desk))
        self.need_sound = button("Hvad nu hv&is …", self.what_if), button("Takst&blad som PDF", self.print_sheet)
        actions = row(
            button("Re&t …", self.edit, primary=True),
            self.in_force,
            *self.need_sound,
            MenuButton("&Mere", self._more()),
            None,
        )
        new = MenuButton("&Nyt takstblad", self._new())
        left = column(
            row(button("Næst&e års takstblad …", partial(start_next_year, desk)), new, None), self.table, self.history
        )
        checks = holding(column(row(label("Kontrol", "heading"), None, self.assumed, self.filing), self.findings))
        right = column(self.title, self.about, actions, self.house, split((self.prices, 7), (checks, 3), vertical=True))
        right.setStretch(4, 1)
        self.setLayout(column(split((holding(left), 1), (holding(right), 2))))

    def _new(self) -> list[MenuItem]:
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

    def _more(self) -> list[MenuItem]:
        return [
            MenuItem("Ret med sætninger …", self.reopen_questions, lambda: can_be_reopened(self.current)),
            MenuItem("Varsel om prisstigning …", self.notices),
            MenuItem("Ret opgørelser, der ikke passer …", self.corrections),
            MenuItem("Standardhuse …", partial(ask_standard_houses, self.desk)),
            MenuItem("Gem takstbladet som fil …", self.save, lambda: not self.current.unfinished),
            MenuItem("Træk tilbage til kladde …", self.withdraw, lambda: self.current.standing == "in_force"),
            MenuItem("Slet kladden …", self.delete, lambda: self.current.standing == "draft"),
        ]

    @property
    def current(self) -> Version:
        if (found := self.table.current) is None:
            raise Refused("Vælg først et takstblad i listen.")
        return found

    def refresh(self) -> None:
        self.versions = self.desk.read(versions.versions)
        self.history.setVisible(any(each.standing == "replaced" for each in self.versions))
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
        if version.standing != "in_force":
            return "Kladde" if version.standing == "draft" else "Erstattet"
        today = self.desk.today
        return "Gælder nu" if today in version.period else "Kommende" if today < version.period.first else "Udløbet"

    def _list(self) -> None:
        self.table.view.setColumnHidden(2, not self.history.isChecked())
        self.table.set_rows([each for each in self.versions if self.history.isChecked() or each.standing != "replaced"])
        if self.table.current is None:
            in_force = [each for each in self.versions if each.standing == "in_force"]
            self.table.select(
                next((each for each in in_force if each.period.first <= self.desk.today), in_force[-1]).id
            )
        self._show()

    def _show(self) -> None:
        if (shown := self.table.current) is None:
            return
        sheet, before = shown.sheet, versions.predecessor(self.versions, shown)
        self.title.setText(f"{'Kladde' if shown.standing == 'draft' else 'Takstblad'} {shown.period}")
        said = (
            sheet.source or sheet.utility,
            "priserne vises, som de var, før fejlen kom" if shown.unfinished else "",
            "opdigtede priser" if sheet.example else "",
            f"anmeldt {danish.day(sheet.filed)}" if sheet.filed else "ikke registreret som anmeldt",
            danish.count(shown.documents, "udstedt dokument", "udstedte dokumenter") if shown.documents else "",
            f"sammenlignet med {before.period}, udgave {before.number}" if before else "",
        )
        self.about.setText(" · ".join(filter(None, said)))
        self.house.setText(yearly_prices(sheet, self.desk.read(standard_houses)))
        self.prices.show_sheet(sheet, before.sheet if before else None)
        outline = Outline(shown.unfinished or as_data(sheet))
        others = [each.sheet for each in self.versions if each.standing == "in_force"]
        self.findings.show_review(review_data(outline.data, others), outline)
        for each in (self.in_force, self.filing, *self.need_sound):
            each.setEnabled(not shown.unfinished)
        self.in_force.setVisible(shown.standing == "draft")
        self.filing.setVisible(shown.standing != "replaced")
        self.assumed.setVisible(shown.standing == "in_force" and bool(assumptions(sheet)))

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
        shipped, latest = {name: load_tariff(name).sheets[-1] for name in shipped_names()}, self._latest()
        fields = [
            Field(
                "name",
                "Takstblad",
                ChoiceEditor({name: f"{each.utility}, {each.period}" for name, each in shipped.items()}),
            ),
            Field("first", "Gælder fra", DayEditor(), required=True),
        ]

        def adopted(values: Values) -> Sheet:
            return revise.adopted(shipped[values["name"]], latest.utility, values["first"])

        form, intro = (
            Form(fields, {"first": revise.following_day(latest)}),
            "Vælg det, der ligner jeres mest, og ret det til.",
        )
        FormDialog(self, "Nyt takstblad", form, adopted, verb="Fortsæt", intro=intro, then=self._edit_new).open()

    def load(self) -> None:
        if path := files.ask_open(self, "Indlæs takstblad", _YAML):
            self.select(self.desk.run(versions.save_draft, parse_sheet(read_text(path), path.name)))
            self.desk.say("Takstbladet er indlæst som kladde.")

    def save(self) -> None:
        shown = self.current
        if path := files.ask_save(self, "Gem takstblad", f"{safe_name(f'Takstblad {shown.period.first}')}.yaml", _YAML):
            write_bytes(path, shown.text.encode())
            self.desk.say(f"Gemt: {path.name}")

    def record_filing(self) -> None:
        ask_filing_day(self.desk, self.current.id, self.current.sheet.filed, self.select)

    def withdraw(self) -> None:
        shown = self.current
        self.desk.read(versions.withdrawable, shown.id)
        text = f"Takstbladet {shown.period} bliver en kladde igen og bruges ikke længere."
        confirm(self, text, "Træk tilbage", lambda: self.desk.run(versions.withdraw, shown.id))

    def delete(self) -> None:
        shown = self.current
        confirm(
            self, f"Kladden {shown.period} slettes.", "Slet", lambda: self.desk.run(versions.delete_draft, shown.id)
        )

    def print_sheet(self) -> None:
        from fjvdesk.ui.widgets.preview import preview

        preview(self.desk, self.desk.read(papers.public_sheet, self.current.id))

    def what_if(self) -> None:
        from fjvdesk.ui.tariffs.what_if import show_what_if

        show_what_if(self.desk, self.current, self.select)

    def notices(self) -> None:
        self.desk.go(Place("", action="price_notices"))

    def corrections(self) -> None:
        from fjvdesk.ui.yearend.corrections import show_corrections

        show_corrections(self.desk)

    def _latest(self) -> Sheet:
        return next(each.sheet for each in self.versions if each.standing == "in_force")


def start_next_year(desk: Desk) -> None:
    desk.go(Place("tariffs"))
    latest = next(each for each in desk.read(versions.versions) if each.standing == "in_force")
    ask_next_year(desk, latest.sheet, lambda sheet_id: desk.go(Place("tariffs", sheet_id)))
