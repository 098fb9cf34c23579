"""The one way in for a picked or dropped file."""

from pathlib import Path

from fjvdesk.office.importing.preview import sort_of
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files

_KINDS = (
    "Regneark og tekstfiler (*.csv *.xlsx *.xlsm *.xls *.ods *.htm *.html *.txt *.tsv *.json *.jsonl);;Alle filer (*)"
)


def start_import(desk: Desk, path: Path | None = None, kind: str | None = None) -> None:
    """Without `kind`, the file's content decides."""
    if not (path := path or files.ask_open(desk.window, "Indlæs fil", _KINDS)):
        return
    sort = sort_of(path)
    if sort == "betalingsservice":
        from fjvdesk.ui.payments.deliveries import read_delivery

        read_delivery(desk, path)
    elif sort == "bbr":
        from fjvdesk.ui.importing.bbr import BbrDialog

        BbrDialog(desk, path).open()
    else:
        from fjvdesk.ui.importing.table_dialog import ImportDialog

        ImportDialog(desk, path, kind).open()


def start_bbr(desk: Desk) -> None:
    if folder := files.ask_folder(desk.window, "Vælg mappen med filerne fra BBR"):
        start_import(desk, folder)
