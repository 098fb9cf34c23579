"""Choosing whom a free letter goes to."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import cached_property

from PySide6.QtCore import QObject, Signal

from fjvdesk.office.correspondence import audiences
from fjvdesk.office.correspondence.audiences import Addressee
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor, PickEditor
from fjvdesk.ui.widgets.form import Field, Form
from fjvdesk.ui.widgets.table import Column, Table

_WORST_AT_FIRST = 25
_COLUMNS: list[Column[Addressee]] = [
    Column("Navn", lambda addressee: addressee.name, stretch=True),
    Column("Adresse", lambda addressee: addressee.site.street if addressee.site else "", stretch=True),
]
_NUMBER: Column[Addressee] = Column("Kundenr.", lambda addressee: addressee.number)


class Who(StrEnum):
    CHOSEN = "Udvalgte kunder"
    STREET = "En vej"
    EVERYONE = "Alle kunder"
    OWNERS = "Alle ejere"
    WORST_COOLING = "Dem, der afkøler dårligst"


class Audience(QObject):
    """The fields that choose the addressees, and the table that shows them. Any choice can be added to or thinned."""

    changed = Signal()

    def __init__(self, desk: Desk, who: Who, chosen: Sequence[Addressee] = ()) -> None:
        super().__init__()
        self.desk = desk
        streets = {street: street for street in self._by_street}
        self.form = Form(
            [
                Field("who", "Til", ChoiceEditor({choice: choice.value for choice in Who})),
                Field("street", "Vej", PickEditor(streets)),
                Field("most", "Højst", NumberEditor("kunder", whole=True)),
            ],
            {"who": who, "most": _WORST_AT_FIRST},
        )
        if chosen and chosen[0].site:
            self.form.set_values({"street": audiences.street_name(chosen[0].site)})
        self._chosen = list(chosen)
        self.table = Table("Modtagere", _COLUMNS, key=lambda addressee: addressee.key, several=True)
        self.remove = button("F&jern", self._remove_selected)
        self.table.selection_changed.connect(lambda: self.remove.setEnabled(bool(self.table.selected)))
        buttons = row(button("&Tilføj …", self._pick_more), self.remove, None)
        self.widget = holding(column(self.form, self.table, buttons))
        self.form.changed.connect(guarded(self.widget, self._follow))
        self._follow()

    @property
    def addressees(self) -> list[Addressee]:
        return self.table.model.all_rows

    def leave_out(self, unwanted: Sequence[Addressee]) -> None:
        keys = {addressee.key for addressee in unwanted}
        self._choose([addressee for addressee in self.addressees if addressee.key not in keys])

    @cached_property
    def _residents(self) -> list[Addressee]:
        return self.desk.read(audiences.residents)

    @cached_property
    def _by_street(self) -> dict[str, list[Addressee]]:
        by_street: dict[str, list[Addressee]] = {}
        for resident in self._residents:
            if resident.site:
                by_street.setdefault(audiences.street_name(resident.site), []).append(resident)
        return by_street

    @cached_property
    def _worst_cooling(self) -> list[Addressee]:
        return self.desk.work("Beregner afkøling", lambda office: office.read(audiences.worst_cooling), changes=False)

    def _follow(self) -> None:
        who = self.form.value("who")
        self.form.show_field("street", who is Who.STREET)
        self.form.show_field("most", who is Who.WORST_COOLING)
        self.table.set_rows([])  # a cancelled calculation must not leave the earlier choice's addressees
        try:
            addressees, self.table.view.empty = self._of(who)
            self.table.set_rows(addressees)
            self.table.view.selectRow(0)
        finally:
            self.remove.setEnabled(bool(self.table.selected))
            self.changed.emit()

    def _of(self, who: Who) -> tuple[Sequence[Addressee], str]:
        """The choice's addressees, and what the table says if there are none."""
        match who:
            case Who.CHOSEN:
                return self._chosen, "Klik på »Tilføj« for at vælge kunder."
            case Who.STREET:
                return self._by_street.get(self.form.value("street"), []), "Skriv vejens navn ovenfor."
            case Who.EVERYONE:
                return self._residents, "Ingen bliver forsynet i dag."
            case Who.OWNERS:
                return self.desk.read(audiences.owners), "Registret kender ingen ejere."
            case Who.WORST_COOLING:
                return self._worst_cooling[: self.form.value("most")], "Årets aflæsninger viser ingen dårlig afkøling."

    def _choose(self, addressees: Sequence[Addressee]) -> None:
        """Makes these the chosen ones, since they are no longer just a street or everyone."""
        self._chosen = list(dict.fromkeys(addressees))
        if self.form.value("who") is Who.CHOSEN:
            self._follow()
        else:
            self.form.set_values({"who": Who.CHOSEN})

    def _remove_selected(self) -> None:
        self.leave_out(self.table.selected)

    def _pick_more(self) -> None:
        AddresseePicker(self.desk, lambda more: self._choose([*self.addressees, *more])).open()


class AddresseePicker(PanelDialog):
    """All customers, to filter and pick from."""

    def __init__(self, desk: Desk, then: Callable[[list[Addressee]], object]) -> None:
        super().__init__(desk, "Tilføj modtagere")
        self._then = then
        self.table = Table("Kunder", [*_COLUMNS, _NUMBER], empty="Registret har ingen kunder.", several=True)
        self.table.set_rows(desk.read(audiences.everybody))
        self.table.filter.setAccessibleName("Søg")
        self.table.filter.show()
        self.add = button("&Tilføj de valgte", self._add_selected, primary=True)
        self.add_all = button("Tilføj &alle viste", lambda: self._add(self.table.rows))
        self.table.selection_changed.connect(self._enable)
        self.table.model.modelReset.connect(self._enable)
        self.table.on_activate(lambda _: self._add_selected())
        hint = label("Vælg flere med Ctrl eller Skift. Tidligere kunder står nederst.", "muted")
        self.arrange([self.table, hint], [None, self.add, self.add_all], 720, 560)
        self.table.filter.setFocus()
        self._enable()

    def _enable(self) -> None:
        self.add.setEnabled(bool(self.table.selected))
        self.add_all.setEnabled(bool(self.table.rows))

    def _add_selected(self) -> None:
        self._add(self.table.selected)

    def _add(self, addressees: list[Addressee]) -> None:
        self.accept()
        self._then(addressees)
