"""The auditor's summary: the sums of a year's statements, as they were issued or else as they are calculated."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from fjvdesk.billing.pricing.lines import Bill, Line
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
from fjvdesk.office.yearend.sales import Sale, YearSales, area_of, named, year_sales

_GROUPS = ("yearly", "usage", "motivation", "fee")


class _Item(NamedTuple):
    """The lines that add up to one row of the summary have the same item. Items sort in the order of the rows."""

    position: int
    text: str
    unit: str  # empty where the quantities are not added up


def summary(books: Books, year: int, sold: YearSales | None = None) -> Summary:
    """Adds up the year's statements. Those that cannot be calculated are named, and are in no sum."""
    sold = sold or year_sales(books, year)
    sales = sold.sales
    period = books.tariff.year(year)
    charges, taken_out = _charges(sales)

    def summed(name: str) -> Decimal:
        return total(Decimal(sale.figures[name]) for sale in sales if name in sale.figures)

    booked_net = total(Bill(tuple(sale.lines)).net for sale in sales)
    booked_vat = total(sale.vat for sale in sales)
    booked = "Heraf til bogføring" if sold.unissued else "Heraf bogført"
    finals = sum(sale.figures["final"] == "true" for sale in sales)
    balances = [Decimal(sale.figures["balance"]) for sale in sales]
    back_payments = [balance for balance in balances if balance > 0]
    in_credit = [balance for balance in balances if balance < 0]
    items = [
        SummaryRow("Omfang", "Opgørelser", Decimal(len(sales)), "stk."),
        *_not_issued(sold),
        SummaryRow("Omfang", "Heraf flytte- og slutopgørelser", Decimal(finals), "stk."),
        SummaryRow("Omfang", "Solgt varme", convert(summed("energy_kwh"), "kWh", "MWh"), "MWh"),
        SummaryRow("Omfang", "Areal, hver installation talt én gang", area_of(sales), "m²"),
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
        SummaryRow("Saldi", f"{booked} uden moms", amount=booked_net),
        SummaryRow("Saldi", "Heraf moms til bogføring" if sold.unissued else "Heraf bogført moms", amount=booked_vat),
        SummaryRow("Saldi", "Småbeløb, der er bortfaldet", amount=summed("dropped")),
    ]
    if sold.unknown and not sales:  # zeros would say that nothing was sold
        items = list(_not_issued(sold))
    return Summary(
        year=year_name(period),
        items=items,
        notes=list(_notes(books, year, sold)),
        provisional=bool(sold.unissued) or bool(sold.unknown and not sales),
        unknown=[named(row) for row in sold.unknown],
    )


def report(books: Books, year: int, sold: YearSales | None = None) -> Document:
    return summary_report(summary(books, year, sold), books.today, parties.sender(books))


def refuse_unknown_kind(path: Path) -> None:
    if path.suffix.lower() not in (".pdf", ".csv", ".xlsx"):
        raise Refused(Problem("Filnavnet skal ende på .pdf, .csv eller .xlsx.", str(path)))


def write_summary(books: Books, year: int, path: Path) -> None:
    refuse_unknown_kind(path)
    if path.suffix.lower() == ".pdf":
        write_bytes(path, render(report(books, year)))
    else:
        sums = summary(books, year)
        rows = [(item.section, item.text, item.quantity, item.unit, item.amount) for item in sums.items]
        rows += [("Kan ikke beregnes", text, None, "", None) for text in sums.unknown]
        write_table(path, ("Afsnit", "Post", "Mængde", "Enhed", "Beløb"), rows)


def _not_issued(sold: YearSales) -> Iterator[SummaryRow]:
    if sold.unissued:
        yield SummaryRow("Omfang", "Heraf beregnet, men ikke udstedt", Decimal(len(sold.unissued)), "stk.")
    if sold.unknown:
        yield SummaryRow("Omfang", "Ikke med, da de ikke kan beregnes", Decimal(len(sold.unknown)), "stk.")


def _charges(sales: Sequence[Sale]) -> tuple[list[SummaryRow], dict[str, Decimal]]:
    """Adds up the statements' lines, and returns the rows for the charges and the sums that are kept out of them.

    The sums are those of the a conto lines and the dropped small amounts, keyed by `Line.charge`. For example,
    "instalment" is the a conto billed here, and "earlier" is the a conto billed by an earlier system.
    """
    amounts: dict[_Item, Decimal] = defaultdict(Decimal)
    quantities: dict[_Item, Decimal] = defaultdict(Decimal)
    taken_out: dict[str, Decimal] = defaultdict(lambda: total(()))
    for sale in sales:
        for line in sale.lines:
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


def _notes(books: Books, year: int, sold: YearSales) -> Iterator[str]:
    numbers = [sale.number for sale in sold.sales if sale.number]
    if numbers:
        yield f"Opgørelserne har numre fra {numbers[0]} til {numbers[-1]}."
    if sold.sales:
        yield "I alt inkl. moms − aconto i alt − småbeløb = saldo i alt."
    calculated = {(sale.site.id, sale.customer_id) for sale in sold.unissued}
    unsettled = statements.open_instalments(books, year, None)
    if waiting := [rate for rate in unsettled if (rate.installation_id, rate.customer_id) not in calculated]:
        count = danish.count(
            len({instalment.installation_id for instalment in waiting}), "installation", "installationer"
        )
        amount = danish.kroner(total(instalment.net + instalment.vat for instalment in waiting))
        yield f"Ikke med: aconto på {amount} for {count}, som endnu ikke er afregnet."
