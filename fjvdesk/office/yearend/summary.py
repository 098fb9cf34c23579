"""The auditor's summary: the sums of a year's issued statements, taken from the documents themselves."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.files import write_bytes
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period, year_name
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.core.units import ENERGY_UNITS, convert
from fjvdesk.exchange.write_table import write_table
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.pdf import render
from fjvdesk.letters.reports.summary import Summary, SummaryRow, summary_report
from fjvdesk.office.ledger import statements
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.documents import StoredDocument

Issued = Sequence[tuple[StoredDocument, dict[str, str]]]
_GROUPS = ("yearly", "usage", "motivation", "fee")


def summary(books: Books, year: int) -> Summary:
    issued, period = statements.issued_figures(books, year), books.tariff.year(year)
    numbers = [row.number for row, _ in issued]
    charges, taken_out = _charges(books, numbers)

    def summed(key: str) -> Decimal:
        return total(Decimal(held[key]) for _, held in issued if key in held)

    booked_net, booked_vat = (total(getattr(row, side) for row, _ in issued) for side in ("net", "vat"))
    balances = [Decimal(held["balance"]) for _, held in issued]
    owing, owed = [each for each in balances if each > 0], [each for each in balances if each < 0]
    items = [
        SummaryRow("Omfang", "Opgørelser", Decimal(len(issued)), "stk."),
        SummaryRow(
            "Omfang", "Heraf flytte- og slutopgørelser", Decimal(sum(h["final"] == "true" for _, h in issued)), "stk."
        ),
        SummaryRow("Omfang", "Solgt varme", convert(summed("energy_kwh"), "kWh", "MWh"), "MWh"),
        SummaryRow("Omfang", "Areal, hver installation talt én gang", _area(issued), "m²"),
        *charges,
        SummaryRow("Bidrag", "I alt uden moms", amount=summed("net"), strong=True),
        SummaryRow("Bidrag", "Moms", amount=summed("vat")),
        SummaryRow("Bidrag", "I alt inkl. moms", amount=summed("total"), strong=True),
        SummaryRow("Aconto", "Faktureret aconto uden moms", amount=-taken_out["instalment"]),
        SummaryRow("Aconto", "Opkrævet i tidligere system uden moms", amount=-taken_out["earlier"]),
        SummaryRow("Aconto", "Moms af aconto", amount=summed("vat") - booked_vat),
        SummaryRow("Aconto", "Aconto i alt", amount=summed("billed"), strong=True),
        SummaryRow("Saldi", "Efterbetalinger", Decimal(len(owing)), "stk.", total(owing)),
        SummaryRow("Saldi", "Tilgodehavender", Decimal(len(owed)), "stk.", total(owed)),
        SummaryRow("Saldi", "Saldo i alt", amount=summed("balance"), strong=True),
        SummaryRow("Saldi", "Heraf bogført uden moms", amount=booked_net),
        SummaryRow("Saldi", "Heraf bogført moms", amount=booked_vat),
        SummaryRow("Saldi", "Småbeløb, der er bortfaldet", amount=summed("dropped")),
    ]
    return Summary(year_name(period), items, list(_notes(books, year, numbers)))


def report(books: Books, year: int) -> Document:
    return summary_report(summary(books, year), books.today, parties.sender(books))


def refuse_unknown_kind(path: Path) -> None:
    if path.suffix.lower() not in (".pdf", ".csv", ".xlsx"):
        raise Refused(Problem("Filnavnet skal ende på .pdf, .csv eller .xlsx.", str(path)))


def write_summary(books: Books, year: int, path: Path) -> None:
    refuse_unknown_kind(path)
    if path.suffix.lower() == ".pdf":
        write_bytes(path, render(report(books, year)))
    else:
        rows = ((each.section, each.text, each.quantity, each.unit, each.amount) for each in summary(books, year).items)
        write_table(path, ("Afsnit", "Post", "Mængde", "Enhed", "Beløb"), rows)


def _charges(books: Books, numbers: Collection[int]) -> tuple[list[SummaryRow], dict[str, Decimal]]:
    """An item for each charge, and by id the a conto that was taken out."""
    amounts: dict[tuple[int, str, str], Decimal] = defaultdict(Decimal)
    quantities: dict[tuple[int, str, str], Decimal] = defaultdict(Decimal)
    taken_out: dict[str, Decimal] = defaultdict(lambda: total(()))
    for done, (_, lines) in enumerate(statements.issued_lines(books, numbers)):
        if done % 200 == 0:
            books.progress("Lægger opgørelserne sammen", done, len(numbers))
        for line in lines:
            if line.group in ("instalment", "dropped"):
                taken_out[line.charge] += line.amount
            elif line.amount or line.group != "motivation":
                key = _key(line)
                amounts[key] += line.amount
                quantities[key] += line.quantity
    items = [
        SummaryRow("Bidrag", key[1], quantities[key] if key[2] else None, key[2], amounts[key])
        for key in sorted(amounts)
    ]
    return items, taken_out


def _key(line: Line) -> tuple[int, str, str]:
    """Its place, its text and its unit. Only use adds up as a quantity; a yearly charge may be for part of a year."""
    measured = line.group == "usage" and line.unit in (*ENERGY_UNITS, "m³")
    text = "Andre engangsbeløb" if line.group == "other" else line.text
    text += f" à {danish.price(line.price)} kr." if measured else ""
    place = _GROUPS.index(line.group) if line.group in _GROUPS else len(_GROUPS)
    return place, text + ("" if line.vat else " (momsfri)"), line.unit if measured else ""


def _area(issued: Issued) -> Decimal:
    """As on each installation's last statement."""
    by_day = sorted(issued, key=lambda each: Period.of(each[0].first_day, each[0].last_day).last)
    return total({row.installation_id: Decimal(held["area_m2"]) for row, held in by_day if "area_m2" in held}.values())


def _notes(books: Books, year: int, numbers: Sequence[int]) -> Iterator[str]:
    if numbers:
        yield f"Opgørelserne har numre fra {numbers[0]} til {numbers[-1]}."
    yield "I alt inkl. moms − aconto i alt − småbeløb = saldo i alt."
    if waiting := statements.open_instalments(books, year, None):
        count = danish.count(len({row.installation_id for row in waiting}), "installation", "installationer")
        amount = danish.kroner(total(row.net + row.vat for row in waiting))
        yield f"Ikke med: aconto på {amount} for {count}, som endnu ikke er afregnet."
