"""The meters' warnings that are still open."""

from fjvdesk.office.importing.readings.meter_warnings import MeterWarningRow, mark_seen, open_warnings
from fjvdesk.office.importing.readings.warning_kind import WarningKind
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.importing.parts import Dialog
from fjvdesk.ui.widgets.basics import button, label, row
from fjvdesk.ui.widgets.table import Column, Table


class Warnings(Dialog):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "Advarsler fra målere")
        self.warnings: Table[MeterWarningRow] = Table(
            "Advarsler",
            [
                Column("Dato", lambda warning: warning.day),
                Column("Inst.", lambda warning: warning.site.number),
                Column("Adresse", lambda warning: warning.site.street),
                Column("Advarsel", lambda warning: warning.text, stretch=True),
            ],
            empty="Ingen åbne advarsler. Læk, fejlkoder og usædvanligt forbrug i indlæste aflæsninger vises her.",
            several=True,
        )
        self.warnings.model.tone = lambda warning: "bad" if warning.kind == WarningKind.LEAK else None
        self.warnings.on_activate(lambda _: self._go())
        self.warnings.selection_changed.connect(self._explain)
        self.detail = label()
        self.go = button("&Vis aflæsninger", self._go)
        self.done_with = button("&Afslut advarslen", self._close_chosen)
        buttons = row(self.go, self.done_with, None, button("Luk", self.reject))
        self.lay_out(self.warnings, self.detail, buttons, width=1000, height=480).setStretch(0, 1)
        self._refresh()

    def _refresh(self) -> None:
        self.warnings.set_rows(self.desk.read(open_warnings))
        self.warnings.view.selectRow(0)
        self._explain()

    def _explain(self) -> None:
        chosen = self.warnings.current
        self.detail.setText(chosen.text if chosen else "")
        self.go.setEnabled(chosen is not None)
        self.done_with.setEnabled(chosen is not None)

    def _go(self) -> None:
        if chosen := self.warnings.current:
            self.accept()
            self.desk.go(Place("register", chosen.site.id, "readings"))

    def _close_chosen(self) -> None:
        self.desk.run(mark_seen, [warning.id for warning in self.warnings.selected])
        self._refresh()


def show_warnings(desk: Desk) -> None:
    Warnings(desk).open()
