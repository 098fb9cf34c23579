"""The auditor's summary: the sums of a year's issued statements, taken from the documents themselves."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.files import write_bytes
from fjvdesk.core.money import total
from fjvdesk.core.periods import year_name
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


class _Item(NamedTuple):
    """The lines that add up to one row of the summary have the same item. Items sort in the order of the rows."""

    position: int
    text: str
    unit: str  # empty where the quantities are not added up


def summary(books: Books, year: int) -> Summary:
    issued = statements.issued_figures(books, year)
    period = books.tariff.year(year)
    numbers = [statement.number for statement, _ in issued]
    charges, taken_out = _charges(books, numbers)

    def summed(name: str) -> Decimal:
        return total(Decimal(figures[name]) for _, figures in issued if name in figures)

    booked_net = total(statement.net for statement, _ in issued)
    booked_vat = total(statement.vat for statement, _ in issued)
    finals = sum(figures["final"] == "true" for _, figures in issued)
    balances = [Decimal(figures["balance"]) for _, figures in issued]
    back_payments = [balance for balance in balances if balance > 0]
    in_credit = [balance for balance in balances if balance < 0]
    items = [
        SummaryRow("Omfang", "Opgørelser", Decimal(len(issued)), "stk."),
        SummaryRow("Omfang", "Heraf flytte- og slutopgørelser", Decimal(finals), "stk."),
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
        SummaryRow("Saldi", "Efterbetalinger", Decimal(len(back_payments)), "stk.", total(back_payments)),
        SummaryRow("Saldi", "Tilgodehavender", Decimal(len(in_credit)), "stk.", total(in_credit)),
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
        rows = ((item.section, item.text, item.quantity, item.unit, item.amount) for item in summary(books, year).items)
        write_table(path, ("Afsnit", "Post", "Mængde", "Enhed", "Beløb"), rows)


def _charges(books: Books, numbers: Collection[int]) -> tuple[list[SummaryRow], dict[str, Decimal]]:
    """Adds up the statements' lines, and returns the rows for the charges and the sums that are kept out of them.

    The sums are those of the a conto lines and the dropped small amounts, keyed by `Line.charge`. For example,
    "instalment" is the a conto billed here, and "earlier" is the a conto billed by an earlier system.
    """
    amounts: dict[_Item, Decimal] = defaultdict(Decimal)
    quantities: dict[_Item, Decimal] = defaultdict(Decimal)
    taken_out: dict[str, Decimal] = defaultdict(lambda: total(()))
    for done, (_, lines) in enumerate(statements.issued_lines(books, numbers)):
        if done % 200 == 0:
            books.progress("Lægger opgørelserne sammen", done, len(numbers))
        for line in lines:
            if line.group in ("instalment", "dropped"):
                taken_out[line.charge] += line.amount
            elif line.amount or line.group != "motivation":
                item = _item_of(line)
                amounts[item] += line.amount
                quantities[item] += line.quantity
    rows = [
        SummaryRow("Bidrag", item.text, quantities[item] if item.unit else None, item.unit, amounts[item])
        for item in sorted(amounts)
    ]
    return rows, taken_out


def _item_of(line: Line) -> _Item:
    """The row that a line counts in. Only use adds up as a quantity, as a yearly charge may be for part of a year."""
    is_measured = line.group == "usage" and line.unit in (*ENERGY_UNITS, "m³")
    text = "Andre engangsbeløb" if line.group == "other" else line.text
    if is_measured:
        text += f" à {danish.price(line.price)} kr."
    if not line.vat:
        text += " (momsfri)"
    position = _GROUPS.index(line.group) if line.group in _GROUPS else len(_GROUPS)
    return _Item(position, text, line.unit if is_measured else "")


def _area(issued: Issued) -> Decimal:
    """The installations' area together, each as on its last statement."""
    by_last_day = sorted(issued, key=lambda pair: pair[0].last_day or date.max)
    areas = {}
    for statement, figures in by_last_day:
        if "area_m2" in figures:
            areas[statement.installation_id] = Decimal(figures["area_m2"])
    return total(areas.values())


def _notes(books: Books, year: int, numbers: Sequence[int]) -> Iterator[str]:
    if numbers:
        yield f"Opgørelserne har numre fra {numbers[0]} til {numbers[-1]}."
    yield "I alt inkl. moms − aconto i alt − småbeløb = saldo i alt."
    if waiting := statements.open_instalments(books, year, None):
        count = danish.count(
            len({instalment.installation_id for instalment in waiting}), "installation", "installationer"
        )
        amount = danish.kroner(total(instalment.net + instalment.vat for instalment in waiting))
        yield f"Ikke med: aconto på {amount} for {count}, som endnu ikke er afregnet."
