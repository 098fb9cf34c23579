"""The lists behind the register's entries on Huskeliste."""

from fjvdesk.office.register.todo import KINDS, Loose, LooseEndKind, loose_ends
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.table import Column, Table

_TITLES: dict[LooseEndKind, tuple[str, str]] = {
    "moves": ("Fraflytter", "Sidste dag"),
    "unread": ("Måler", "Senest aflæst"),
    "manual": ("Måler", ""),
    "unowned": ("", ""),
}


def show_loose_ends(desk: Desk, place: Place) -> None:
    kind = next(each for each in KINDS if each == place.pane)
    columns: list[Column[Loose]] = [
        Column("Adresse", lambda each: each.site.street, stretch=True),
        Column("Installation", lambda each: each.site.number),
        Column(_TITLES[kind][0], lambda each: each.name),
        Column(_TITLES[kind][1], lambda each: each.day),
    ]
    table = Table(KINDS[kind], [each for each in columns if each.title], empty="Listen er tom.", sort=0)

    def go(loose: Loose) -> None:
        dialog.accept()
        desk.go(loose.place)

    table.on_activate(go)
    dialog = ListDialog(
        desk, KINDS[kind], table, lambda: desk.read(loose_ends, kind), [row_button(table, "Gå til ejendommen", go)]
    )
    dialog.open()
