"""The lists behind the register's entries on Huskeliste."""

from fjvdesk.office.register.todo import KINDS, Loose, LooseEndKind, loose_ends
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.table import Column, Table

# The titles of the columns for a loose end's name and its day. A column without a title is left out.
_TITLES: dict[LooseEndKind, tuple[str, str]] = {
    LooseEndKind.MOVES: ("Fraflytter", "Sidste dag"),
    LooseEndKind.UNREAD: ("Måler", "Senest aflæst"),
    LooseEndKind.MANUAL: ("Måler", ""),
    LooseEndKind.UNOWNED: ("", ""),
}


def show_loose_ends(desk: Desk, place: Place) -> None:
    kind = next(kind for kind in KINDS if kind == place.pane)
    name_title, day_title = _TITLES[kind]
    columns: list[Column[Loose]] = [
        Column("Adresse", lambda loose: loose.site.street, stretch=True),
        Column("Installation", lambda loose: loose.site.number),
        Column(name_title, lambda loose: loose.name),
        Column(day_title, lambda loose: loose.day),
    ]
    table = Table(KINDS[kind], [column for column in columns if column.title], empty="Listen er tom.", sort=0)

    def go(loose: Loose) -> None:
        dialog.accept()
        desk.go(loose.place)

    table.on_activate(go)
    dialog = ListDialog(
        desk, KINDS[kind], table, lambda: desk.read(loose_ends, kind), [row_button(table, "Vis ejendommen", go)]
    )
    dialog.open()
