"""Where each cause of a blocked or doubtful statement, and each warning about a year, is mended."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fjvdesk.billing.metering.meters import REGISTERS
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend.causes import BlockedGroup, Cause
from fjvdesk.office.yearend.rows import StatementRow, StatementState
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.missing_readings import enter_missing
from fjvdesk.ui.register.readings import give_temperatures
from fjvdesk.ui.shell.settings import open_settings
from fjvdesk.ui.tariffs.assumed import show_assumed
from fjvdesk.ui.yearend.corrections import show_corrections
from fjvdesk.ui.yearend.declaration import edit_declaration
from fjvdesk.ui.yearend.house_round import begin_round


class Remedy(NamedTuple):
    """A button's text, and what it does."""

    text: str
    run: Callable[[], object]


_IN_THE_SHEET = ("date", "sheet", "cooling_method")
_PANES = {
    **dict.fromkeys(("readings", "temperatures", *REGISTERS), ("Gå til aflæsninger", "readings")),
    "owner": ("Angiv ejer …", "owners"),
    "balance": ("Gå til kontoen", "account"),
}


def remedy_for(desk: Desk, row: StatementRow) -> Remedy:
    """The way to the place where a statement's cause is mended."""
    if row.field == "correction":
        return Remedy("Se rettelsen …", partial(show_corrections, desk, [row.site.id]))
    if row.field in _IN_THE_SHEET:
        return Remedy("Gå til takster", partial(desk.go, Place("tariffs")))
    text, pane = _PANES.get(row.field, ("Gå til arealer", "areas"))
    return Remedy(text, partial(desk.go, Place("register", row.site.id, pane)))


def typed_remedy_for(desk: Desk, year: int, row: StatementRow) -> Remedy | None:
    """A form for the few figures that would set a blocked statement free, without leaving the list."""
    if row.state != StatementState.BLOCKED:
        return None
    if row.field == "readings":
        return Remedy("Indtast aflæsning …", partial(enter_missing, desk, year, [row.site.id]))
    if row.field in ("temperatures", "cooling_method"):
        return Remedy("Indtast temperaturer …", partial(give_temperatures, desk, row.site.id, period=row.period))
    return None


def remedy_for_group(desk: Desk, year: int, group: BlockedGroup) -> Remedy:
    """One way to mend all that a cause blocks. Where each house needs its own answer, it takes them in turn."""
    installation_ids = [row.site.id for row in group.rows]
    first = group.rows[0]
    if group.cause is Cause.READINGS:
        return Remedy("Indtast eller skøn dem …", partial(enter_missing, desk, year, set(installation_ids)))
    if group.cause is Cause.CORRECTION:
        return Remedy("Se rettelserne …", partial(show_corrections, desk, installation_ids))
    if first.field in _IN_THE_SHEET:
        return remedy_for(desk, first)
    mend = partial(_mend, desk, year)
    if len(group.rows) == 1:
        return Remedy("Ret den …", partial(mend, first))
    return Remedy("Ret dem én for én …", partial(begin_round, desk, year, group, mend))


def _mend(desk: Desk, year: int, row: StatementRow) -> None:
    remedy = typed_remedy_for(desk, year, row) or remedy_for(desk, row)
    remedy.run()


def remedy_for_year(desk: Desk, year: int, field: str) -> Remedy:
    remedies: dict[str, Remedy] = {
        "assumed": Remedy("Se antagne værdier …", partial(show_assumed, desk)),
        "declaration": Remedy("Indtast dem …", partial(edit_declaration, desk, year)),
        "missed_rates": Remedy("Gå til aconto", partial(desk.go, Place("yearend", year + 1, "instalments"))),
        "utility": Remedy("Åbn indstillinger …", partial(open_settings, desk)),
    }
    return remedies.get(field, Remedy("Gå til takster", partial(desk.go, Place("tariffs"))))
