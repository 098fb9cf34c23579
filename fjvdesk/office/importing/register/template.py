"""An empty list to fill in, for an office that has none."""

from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.exchange.write_table import write_table
from fjvdesk.office.importing.register.carried import usual_year
from fjvdesk.office.session.books import Books

_CUSTOMER = (
    "Kundenr",
    "Navn",
    "Adresse",
    "Postnr",
    "By",
    "Boligareal",
    "Erhvervsareal",
    "Kælderareal",
    "Målernr",
    "Enhed",
)
_OPTIONAL = (
    "Primosaldo",
    "Indflytning",
    "Fraflytning",
    "Telefon",
    "E-mail",
    "Navn 2",
    "Att.",
    "EAN",
    "Reference",
    "Bemærkning",
)


def write_template(books: Books, path: Path, year: int | None = None) -> int:
    """Writes the titles, with the heating year's readings and a conto. There is no example row, since that could be
    imported.
    """
    period = books.tariff.year(year or usual_year(books))
    readings: list[str] = []
    for day in (period.first - DAY, period.last):
        if day <= books.today or not readings:
            readings += [f"Aflæst energi {danish.day(day)}", f"Aflæst m³ {danish.day(day)}"]
    titles = [*_CUSTOMER, *readings, f"Aconto opkrævet {year_name(period)}", *_OPTIONAL]
    return write_table(path, titles, [])
