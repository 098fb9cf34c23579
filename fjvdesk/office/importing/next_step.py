"""What the office should do after an import."""

from sqlmodel import select

from fjvdesk.core import danish
from fjvdesk.office.importing.work.job import ImportReport
from fjvdesk.office.register.lacking_figures import lacking_figures
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place, Todo
from fjvdesk.store.tables.metering import StoredReading


def next_step(books: Books, report: ImportReport) -> Todo:
    """What to do after a register or a file of readings has been stored."""
    if report.rejected:
        rows = danish.count(report.rejected, "række", "rækker")
        return Todo(
            f"{rows} kom ikke med. Ret filen, og indlæs den igen: intet bliver dobbelt.", Place("", action="import")
        )
    if report.other_sheets:
        sheets = danish.listing([f"»{name}«" for name in report.other_sheets])
        return Todo(f"Indlæs samme fil igen, og vælg arket {sheets}.", Place("", action="import"))
    reading = books.session.exec(select(StoredReading.meter_id).limit(1)).first()
    if reading is None:
        return Todo("Indlæs målernes aflæsninger, også dem fra dagen før den første dag.", Place("", action="import"))
    lacking = lacking_figures(books)
    year_end = Place("yearend", pane="steps")
    if report.gaps:
        gaps = danish.count(len(report.gaps), "aflæsning", "aflæsninger")
        text = f"{gaps} mangler. Under Afregning kan du indtaste tallet eller skønne det."
        return Todo(f"{text} {lacking}." if lacking else text, year_end)
    if lacking:
        return Todo(f"{lacking}. Indlæs en fil, der har dem med.", Place("", action="import"))
    return Todo("Se under Afregning, hvem der er klar til en opgørelse.", year_end)
