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
                Column("Indlæst", lambda record: record.at),
                Column("Af", lambda record: record.user),
                Column("Indhold", lambda record: KIND_NAMES[record.kind]),
                Column("Fil", lambda record: record.file, stretch=True),
                Column("Nye", lambda record: record.added, 0),
                Column("Ændrede", lambda record: record.changed, 0),
                Column("Fortrudt", lambda record: record.taken_back),
            ],
            empty="Der er ikke indlæst noget endnu. Vælg Filer › Indlæs fil.",
            key=lambda record: record.id,
        )
        self.imports.model.tone = lambda record: "muted" if record.taken_back else None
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
        chosen = self.imports.current
        self.undo.setEnabled(chosen is not None and not chosen.taken_back)

    def _ask(self) -> None:
        if chosen := self.imports.current:
            added = danish.count(chosen.added, "ny", "nye")
            changed = danish.count(chosen.changed, "ændret", "ændrede")
            text = f"Fortryd indlæsningen af {chosen.file}? {added} fjernes, og {changed} sættes tilbage."
            confirm(self, text, "Fortryd", lambda: self._take_back(chosen))

    def _take_back(self, chosen: StoredImport) -> None:
        self.desk.work("Fortryder indlæsningen", lambda office: office.run(take_back, chosen.id))
        self.desk.say(f"Indlæsningen af {chosen.file} er fortrudt.")
        self._refresh()


def show_past_imports(desk: Desk) -> None:
    PastImports(desk).open()
