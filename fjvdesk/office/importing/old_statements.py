"""Reading the earlier system's list of statements. It changes nothing but the trial settlement."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from fjvdesk.billing.trials.old_system import ALL_USAGE, ALL_YEARLY, MOTIVATION, OTHER, ROUNDING, OldFigures
from fjvdesk.core import danish
from fjvdesk.core.money import rounded, total, with_vat
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.units import ENERGY_UNITS, convert
from fjvdesk.exchange.mapping import ImportField, plain
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record, Source, cell_text
from fjvdesk.office.importing.work.job import ImportKind, Job
from fjvdesk.office.session.books import Books
from fjvdesk.office.trial import old_figures
from fjvdesk.office.trial.finding import Finder, Index
from fjvdesk.office.yearend import review
from fjvdesk.tariff.charge import Charge

_LINE = "line_"
_KRONER = ("kr",)
_WITHOUT_VAT = re.compile(r"\b(ekskl|excl|eksl|ex|uden|u)\b.*moms|netto", re.IGNORECASE)
_TOTAL_NAMES = (
    "I alt inkl. moms, I alt incl. moms, I alt med moms, Total, Total inkl. moms, Total incl. moms, Sum, Beløb, "
    "Beløb inkl. moms, Årsbeløb, Årsopgørelse, Varmeregning, Samlet beløb, Årets udgift, Varmeudgift, Opgjort"
)
_NET_NAMES = "I alt ekskl. moms, I alt excl. moms, I alt uden moms, Total ekskl. moms, Beløb ekskl. moms, Netto"
_FIELDS = (
    ImportField("number", "Installationsnr", "Inst.nr, Installation, Forbr.nr, Forbrugernr, Forbruger, Anlægsnr, Nr"),
    ImportField("customer", "Kundenr", "Kundenummer, Debitornr, Debitor"),
    ImportField("meter", "Målernr", "Målernummer, Måler"),
    ImportField("address", "Adresse", "Forbrugsadresse, Installationsadresse, Forbrugssted"),
    ImportField("total", "I alt", _TOTAL_NAMES, "number", True, _KRONER, vague=_NET_NAMES),
    ImportField(
        "billed", "Aconto", "Aconto opkrævet, Opkrævet aconto, Aconto i alt, Betalt aconto", "number", units=_KRONER
    ),
    ImportField("energy", "Forbrug", "Årsforbrug, Varmeforbrug, Energi, kWh, MWh, GJ", "number", units=ENERGY_UNITS),
    ImportField("volume", "Vandmængde", "m3, Volumen, Vand, Forbrug m3", "number", units=("m3",)),
    ImportField("area", "Afregnet areal", "Areal, m2, Beregnet areal", "number", units=("m2",)),
)
_AREA_NAMES = "Effektbidrag, Effektafgift, Arealbidrag, Arealafgift, m2-afgift, m2-bidrag"
_METER_NAMES = "Abonnement, Abonnementsbidrag, Abonnementsafgift, Målerleje, Målerbidrag, Målerafgift"
_ENERGY_NAMES = "Forbrugsbidrag, Forbrugsafgift, Energibidrag, Varmebidrag, Forbrug kr, Varme kr, Energi kr"
_SUM_NAMES = {
    MOTIVATION: "Motivation, Afkølingstarif, Afkølingsafgift, Afkølingstillæg, Afkølingsbidrag, Afkøling kr",
    OTHER: "Gebyrer, Gebyr, Andet, Diverse",
    ALL_YEARLY: "Faste bidrag, Fast bidrag, Fast afgift, Faste afgifter",
    ALL_USAGE: "Variable bidrag, Variabelt bidrag, Variabel afgift",
}


def _fields(books: Books) -> Sequence[ImportField]:
    names = {charge.text: _usual_names(charge) for charge in old_figures.charges(books)} | _SUM_NAMES
    lines = [
        ImportField(_LINE + plain(title), title, names[title], "number", units=_KRONER, group="Linjer")
        for title in old_figures.line_titles(books)
    ]
    return [*(replace(field, group="Opgørelsen") for field in _FIELDS), *lines]


def _usual_names(charge: Charge) -> str:
    """The titles that other systems give a charge's column, parted by commas."""
    if charge.when:
        return ""
    if charge.per in ENERGY_UNITS:
        return _ENERGY_NAMES
    if charge.per in (None, "meters"):
        return _METER_NAMES
    return _AREA_NAMES if charge.per and charge.per.endswith("area") else ""


def _take(job: Job, source: Source) -> None:
    books = job.books
    if not any(source.has(key) for key in ("number", "customer", "meter", "address")):
        source.require(["number"])
    year = _year(job)
    finder = Finder(books, books.tariff.year(year))
    indexes = _indexes(finder, source)
    in_file: dict[int, OldFigures] = {}
    first_rows: dict[int, int] = {}
    for record in source.records():
        try:
            clues = [(index, record.identifier(key)) for key, index in indexes.items()]
            installation_id = finder.installation([*clues, (finder.by_address, record.text("address"))])
            figures = _figures(record)
        except Refused as refused:
            job.report.reject(record.row, refused)
            continue
        if installation_id in in_file:
            job.report.warn(f"Lagt sammen med række {first_rows[installation_id]}, som ved en flytning.", record.row)
            figures = in_file[installation_id].plus(figures)
        in_file[installation_id] = figures
        first_rows.setdefault(installation_id, record.row)

    lines_with_vat = _lines_have_vat(job, list(in_file.values()))
    stored = old_figures.load(books, year)
    to_store = {}
    for installation_id, as_read in in_file.items():
        figures = replace(as_read, lines_with_vat=lines_with_vat)
        text = f"{finder.sites[installation_id].street}: {danish.kroner(figures.total)}"
        if stored.get(installation_id) == figures:
            job.report.unchanged += 1
            continue
        to_store[installation_id] = figures
        if installation_id in stored:
            job.report.change(first_rows[installation_id], text)
        else:
            job.report.add(first_rows[installation_id], text)
    if to_store and job.storing:
        old_figures.store(books, year, to_store)
        name = year_name(books.tariff.year(year))
        books.log(f"Gamle opgørelser for {name} indlæst fra {job.report.file}: {job.report.summary()}")


def _year(job: Job) -> int:
    """The heating year that the statements are for. It is asked if more than one has ended under a sheet."""
    books = job.books
    ended = {}
    for year, name in review.years(books).items():
        days = books.tariff.year(year)
        if days.last <= books.today and books.tariff.touches(days):
            ended[str(year)] = name
    if not ended:
        raise Refused(
            Problem("Der er intet takstblad for et afsluttet varmeår. Opret sidste års takstblad under Takster først.")
        )
    if len(ended) == 1:
        return int(next(iter(ended)))
    latest = next(iter(ended))
    return int(job.answers.ask(Question("year", "Varmeår", "Hvilket varmeår er opgørelserne for?", ended, latest)))


def _indexes(finder: Finder, source: Source) -> dict[str, Index]:
    """By field, the index to look its numbers up in.

    A title such as »Forbr.nr« may stand over installation or customer numbers, so the index with most hits is used.
    """
    indexes = {"number": finder.by_number, "customer": finder.by_customer, "meter": finder.by_meter}
    if source.has("number") and not source.has("customer"):
        numbers = [cell_text(cell) for cell in source.column("number")]
        if finder.by_customer.hits(numbers) > finder.by_number.hits(numbers):
            indexes["number"] = finder.by_customer
    return indexes


def _figures(record: Record) -> OldFigures:
    source = record.source
    whole = _kroner(record, "total")
    if whole is None:
        raise record.refusal("total", "Feltet er tomt. Udfyld det, eller slet rækken.")
    billed = _kroner(record, "billed")
    lines = {}
    for key, field in source.fields.items():
        if key.startswith(_LINE) and (amount := _kroner(record, key)) is not None:
            lines[field.title] = amount
    figures = OldFigures(
        total=_including_vat(source, "total", whole),
        # A list that deducts the a conto shows it with a minus.
        billed=None if billed is None else _including_vat(source, "billed", abs(billed)),
        kwh=_kwh(record),
        volume=record.number("volume", 2),
        area=record.number("area", 0),
        lines=lines,
    )
    refuse_any(old_figures.problems(figures))
    return figures


def _kroner(record: Record, key: str) -> Decimal | None:
    """An amount rounded to øre, since a spreadsheet that did the sums itself holds more decimals than it shows."""
    amount = record.number(key, 2)
    return None if amount is None else rounded(amount)


def _including_vat(source: Source, key: str, amount: Decimal) -> Decimal:
    title = source.layout.titles[source.layout.columns[key]]
    return rounded(with_vat(amount)) if _WITHOUT_VAT.search(title) else amount


def _kwh(record: Record) -> Decimal | None:
    source = record.source
    unit = source.unit("energy")
    if (measured := record.measure("energy", 0 if unit == "kWh" else 3)) is None:
        return None
    energy, unit = measured
    if not unit:
        choices = {name: name for name in map(str, ENERGY_UNITS)}
        unit = source.answers.ask(Question("unit", "Enhed", "Hvilken enhed står forbruget i?", choices))
    return rounded(convert(energy, unit, "kWh"), 0)


def _lines_have_vat(job: Job, rows: Sequence[OldFigures]) -> bool:
    """Whether the lines include VAT. Their sums tell it, if they fit most rows' totals. Otherwise it is asked."""
    sums = [(total(figures.lines.values()), figures.total) for figures in rows if figures.lines]
    if not sums:
        return False
    as_they_are = sum(abs(lines - whole) <= ROUNDING for lines, whole in sums)
    with_vat_added = sum(abs(with_vat(lines) - whole) <= ROUNDING for lines, whole in sums)
    if 2 * max(as_they_are, with_vat_added) > len(sums):
        return as_they_are > with_vat_added
    choices = {"without": "Uden moms", "with": "Med moms"}
    text = "Står de enkelte bidrag med eller uden moms?"
    return job.answers.ask(Question("vat", "Bidragene", text, choices)) == "with"


OLD_STATEMENTS = ImportKind("old_statements", "Gamle opgørelser", _fields, _take)
