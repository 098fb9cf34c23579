"""The values that a sheet's source does not give: correct them, confirm them, or use them for now."""

from collections.abc import Callable, Sequence

from fjvdesk.core import danish
from fjvdesk.core.models import path_of
from fjvdesk.office.session import sheets
from fjvdesk.office.tariffs import versions
from fjvdesk.office.tariffs.versions import AssumedValue
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, confirm, guarded, label
from fjvdesk.ui.widgets.dialogs import PanelDialog, row_button
from fjvdesk.ui.widgets.table import Column, Table

_INTRO = (
    "Disse værdier står ikke i værkets takstdokument, så de er antaget. Ret dem, eller bekræft dem som værkets egne. "
    "Du kan også bruge dem foreløbig. Så kan der udstedes, men brevene oplyser, at værdierne er antaget."
)


class AssumedDialog(PanelDialog):
    def __init__(self, desk: Desk, then: Callable[[], object] | None) -> None:
        super().__init__(desk, "Antagne værdier")
        self._then = then
        columns: list[Column[AssumedValue]] = [
            Column("Takstblad", lambda assumed: str(assumed.period)),
            Column("Værdi", lambda assumed: assumed.assumption.text),
            Column("Antaget til", lambda assumed: assumed.assumption.value, stretch=True),
            Column("Status", lambda assumed: "Bruges foreløbig" if assumed.accepted else "Ikke godkendt"),
        ]
        self.table = Table("Antagne værdier", columns, empty="Takstbladene har ingen antagne værdier.", several=True)
        self.table.model.tone = lambda assumed: None if assumed.accepted else "warning"
        self.detail = label()
        self.confirm_all = button("Bekræft &alle …", lambda: self._confirm(self.table.rows))
        self.for_now = button("Brug dem &foreløbig", self._accept_for_now, primary=True)
        buttons = [
            row_button(self.table, "&Ret …", self._correct),
            row_button(self.table, "Bekræft de &valgte …", lambda _: self._confirm(self.table.selected)),
            self.confirm_all,
            None,
            self.for_now,
        ]
        self.table.on_activate(self._correct)
        self.table.selection_changed.connect(self._show_selected)
        self.arrange([label(_INTRO), self.table, self.detail], buttons, 820, 460)
        self._refresh()

    def _refresh(self) -> None:
        self.table.set_rows(self.desk.read(versions.assumed_values))
        self.table.view.selectRow(0)
        self._show_selected()

    def _show_selected(self) -> None:
        current = self.table.current
        self.detail.setText(str(current.assumption) if current else "")
        self.confirm_all.setEnabled(bool(self.table.rows))
        self.for_now.setEnabled(bool(self.table.rows))

    def _correct(self, assumed: AssumedValue) -> None:
        from fjvdesk.ui.tariffs.editor import edit_sheet  # large, and seldom needed by those who issue

        sheet = self.desk.read(versions.version, assumed.sheet_id).sheet
        edit_sheet(self.desk, sheet, assumed.sheet_id, lambda _: self._changed(), path_of(assumed.assumption.location))

    def _confirm(self, values: Sequence[AssumedValue]) -> None:
        def run() -> None:
            self.desk.run(versions.confirm_assumed, values)
            self._changed()

        counted = danish.count(len(values), "værdi", "værdier")
        text = f"Du bekræfter {counted} som værkets egne. Nye breve oplyser ikke længere, at de er antaget."
        confirm(self, text, "Bekræft", run)

    def _changed(self) -> None:
        self._refresh()
        if not self.table.rows:
            self._finish()

    def _accept_for_now(self) -> None:
        self.desk.run(sheets.accept_assumed)
        self._finish()

    def _finish(self) -> None:
        self.accept()
        if self._then:
            guarded(self.desk.window, self._then)()


def show_assumed(desk: Desk, then: Callable[[], object] | None = None) -> None:
    """Lists the assumed values. `then` runs once they are dealt with, so that none stands in the way of issuing."""
    AssumedDialog(desk, then).open()
