"""Earlier imports, and taking one back."""

from fjvdesk.core import danish
from fjvdesk.office.importing.undo import KIND_NAMES, past_imports, take_back
from fjvdesk.store.tables.importing import StoredImport
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.parts import Dialog
from fjvdesk.ui.widgets.basics import button, confirm, label, row
from fjvdesk.ui.widgets.table import Column, Table


class PastImports(Dialog):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "Fortryd en indlæsning")
        self.imports: Table[StoredImport] = Table(
            "Indlæsninger",
            [
                Column("Indlæst", lambda each: each.at),
                Column("Af", lambda each: each.user),
                Column("Indhold", lambda each: KIND_NAMES[each.kind]),
                Column("Fil", lambda each: each.file, stretch=True),
                Column("Nye", lambda each: each.added, 0),
                Column("Ændrede", lambda each: each.changed, 0),
                Column("Fortrudt", lambda each: each.taken_back),
            ],
            empty="Der er ikke indlæst noget endnu. Vælg Filer › Indlæs fil.",
            key=lambda each: each.id,
        )
        self.imports.model.tone = lambda each: "muted" if each.taken_back else None
        self.undo = button("Fortryd indlæsningen …", self._ask, primary=True)
        self.imports.selection_changed.connect(self._enable)
        intro = label("En indlæsning kan fortrydes helt, så længe intet udstedt bygger på den.", "muted")
        self.lay_out(intro, self.imports, row(None, self.undo, button("Luk", self.reject)), width=860, height=440)
        self._refresh()
        self.imports.view.selectRow(0)

    def _refresh(self) -> None:
        self.imports.set_rows(self.desk.read(past_imports))
        self._enable()

    def _enable(self) -> None:
        self.undo.setEnabled(bool((chosen := self.imports.current) and not chosen.taken_back))

    def _ask(self) -> None:
        if chosen := self.imports.current:
            added, changed = danish.count(chosen.added, "ny", "nye"), danish.count(chosen.changed, "ændret", "ændrede")
            text = f"Fortryd indlæsningen af {chosen.file}? {added} fjernes, og {changed} sættes tilbage."
            confirm(self, text, "Fortryd", lambda: self._take_back(chosen))

    def _take_back(self, chosen: StoredImport) -> None:
        self.desk.work("Fortryder indlæsningen", lambda office: office.run(take_back, chosen.id))
        self.desk.say(f"Indlæsningen af {chosen.file} er fortrudt.")
        self._refresh()


def show_past_imports(desk: Desk) -> None:
    PastImports(desk).open()
