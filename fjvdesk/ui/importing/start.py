"""The one way in for a picked or dropped file."""

from pathlib import Path

from fjvdesk.office.importing.preview import FileSort, sort_of
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.read_only import refuse_if_read_only

_KINDS = (
    "Regneark og tekstfiler (*.csv *.xlsx *.xlsm *.xls *.ods *.htm *.html *.txt *.tsv *.json *.jsonl *.xml)"
    ";;Alle filer (*)"
)


def start_import(desk: Desk, path: Path | None = None, kind: str | None = None) -> None:
    """Opens the right dialog for a file, and asks for one if none is given. Without `kind`, its content decides."""
    refuse_if_read_only(desk.window)
    path = path or files.ask_open(desk.window, "Indlæs fil", _KINDS)
    if not path:
        return
    # Each dialog is imported when it is needed, so that the pages that offer an import open quickly.
    sort = sort_of(path)
    if sort == FileSort.BETALINGSSERVICE:
        from fjvdesk.ui.payments.deliveries import read_delivery

        read_delivery(desk, path)
    elif sort == FileSort.BBR:
        from fjvdesk.ui.importing.bbr import BbrDialog

        BbrDialog(desk, path).open()
    else:
        from fjvdesk.ui.importing.table_dialog import ImportDialog

        ImportDialog(desk, path, kind).open()


def start_bbr(desk: Desk) -> None:
    refuse_if_read_only(desk.window)
    if folder := files.ask_folder(desk.window, "Vælg mappen med filerne fra BBR"):
        start_import(desk, folder)
