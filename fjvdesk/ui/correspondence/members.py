"""The list of members for the general assembly."""

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.correspondence.members import Member, members, write_members
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, label, row
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[Member]] = [
    Column("Kundenr.", lambda member: member.number),
    Column("Navn", lambda member: member.name, stretch=True),
    Column("Rolle", lambda member: member.role.value),
    Column("Adresse", lambda member: member.streets, stretch=True),
    Column("Installationer", lambda member: len(member.sites), 0),
]
_EXPLANATION = "Vedtægterne afgør, hvem der har stemmeret. Rollen »Kunde« betyder, at registret ikke kender ejeren."


class MembersDialog(PanelDialog):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "Medlemsliste")
        self.day = DayEditor()
        self.day.set_accessible_name("Pr. dato")
        self.day.set_value(desk.today)
        self.tenants = FlagEditor("Tag lejere med")
        self.tenants.set_value(True)
        self.table = Table("Medlemsliste", _COLUMNS, empty="Ingen bliver forsynet på den dato.")
        self.table.write_in = "Fremmødt"
        self.summary = label(role="strong")
        self.buttons = [
            button("&Udskriv listen …", self.table.print_out, primary=True),
            button("&Gem som regneark …", self._save),
        ]
        self.day.changed.connect(self._load_if_typed)
        self.tenants.changed.connect(self._load_if_typed)
        choices = row(label("Pr. dato", wrap=False), self.day, self.tenants, None)
        choices.setStretch(3, 1)
        self.arrange(
            [column(choices, self.table), self.summary, label(_EXPLANATION, "muted")], [None, *self.buttons], 900, 640
        )
        self._load_if_typed()

    def _load_if_typed(self) -> None:
        """Follows the date once it can be read. Until then the list is empty, so it never shows another day's."""
        try:
            day = self.day.value() or self.desk.today
        except Refused as refused:
            self._show([], str(refused))
            return
        listed = self.desk.read(members, day, tenants=self.tenants.value())
        who = "Ejere og lejere" if self.tenants.value() else "Ejere"
        self.table.caption = f"{who} pr. {danish.long_day(day)}"
        count = danish.count(len({member.customer_id for member in listed}), "medlem", "medlemmer")
        self._show(listed, f"{count} pr. {danish.long_day(day)}")

    def _show(self, listed: list[Member], summary: str) -> None:
        self.table.set_rows(listed)
        self.summary.setText(summary)
        for needs_rows in self.buttons:
            needs_rows.setEnabled(bool(listed))

    def _save(self) -> None:
        if path := files.ask_save(self, "Gem medlemslisten", "Medlemsliste.xlsx", files.TABLES):
            count = self.desk.read(write_members, path, self.day.value(), tenants=self.tenants.value())
            self.summary.setText(f"{danish.count(count, 'række', 'rækker')} er gemt i {path.name}.")


def show_members(desk: Desk) -> None:
    MembersDialog(desk).open()
