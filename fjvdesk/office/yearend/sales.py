"""What a heating year has sold, statement by statement: as it was issued, or else as it would be issued now."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.letters.heat.statement import OnAccount, booked_lines, figures
from fjvdesk.office.ledger import statements
from fjvdesk.office.ledger.statements import Draft
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.yearend import chunks
from fjvdesk.office.yearend.rows import StatementRow, blocked_row


@dataclass(frozen=True, slots=True)
class Sale:
    site: Site
    customer_id: int
    period: Period
    number: int | None  # none until it is issued
    figures: dict[str, str]
    lines: Sequence[Line]  # what it books, with the lines that take the a conto out
    vat: Decimal  # what it books


@dataclass
class YearSales:
    sales: list[Sale] = field(default_factory=list)
    unknown: list[StatementRow] = field(default_factory=list)  # they cannot be calculated, and are in no sum

    @property
    def unissued(self) -> list[Sale]:
        return [sale for sale in self.sales if sale.number is None]


def year_sales(books: Books, year: int) -> YearSales:
    sold = YearSales(_issued(books, year))
    if not books.tariff.touches(books.tariff.year(year)):
        return sold
    for chunk in chunks.calculated(books, year, None, "Beregner årets salg", ()):
        customers = chunks.customers_of(books, chunk)
        sold.sales += map(_calculated, chunk.drafts)
        for blocked in chunk.blocked:
            sold.unknown.append(blocked_row(blocked, customers.get(blocked.obligation.customer_id or 0)))
    return sold


def area_of(sales: Sequence[Sale]) -> Decimal:
    """The installations' area together, each as on its last statement."""
    areas = {}
    for sale in sorted(sales, key=lambda sale: sale.period.last):
        if "area_m2" in sale.figures:
            areas[sale.site.id] = Decimal(sale.figures["area_m2"])
    return total(areas.values())


def installations(rows: Sequence[StatementRow]) -> str:
    """How many installations the rows are about: "2 installationer"."""
    return danish.count(len({row.site.id for row in rows}), "installation", "installationer")


def named(row: StatementRow) -> str:
    """A statement that cannot be calculated, with its cause."""
    return f"Installation {row.site.number}, {row.site.street}: {' '.join(row.reason.splitlines())}"


def _issued(books: Books, year: int) -> list[Sale]:
    issued = statements.issued_figures(books, year)
    lines = dict(statements.issued_lines(books, [statement.number for statement, _ in issued]))
    sites = parties.sites(books)
    sales = []
    for statement, its_figures in issued:
        if statement.installation_id is None or statement.customer_id is None:
            raise ValueError(f"statement {statement.number} has no installation or no customer")
        sale = Sale(
            site=sites[statement.installation_id],
            customer_id=statement.customer_id,
            period=Period.of(statement.first_day, statement.last_day),
            number=statement.number,
            figures=its_figures,
            lines=lines[statement.number],
            vat=statement.vat,
        )
        sales.append(sale)
    return sales


def _calculated(draft: Draft) -> Sale:
    statement = draft.statement
    billed = [OnAccount(rate.net, rate.vat, rate.document) for rate in draft.instalments]
    return Sale(
        site=draft.supply.site,
        customer_id=draft.customer_id,
        period=statement.period,
        number=None,
        figures=figures(statement),
        lines=booked_lines(statement, billed),
        vat=statement.bill.vat - total(rate.vat for rate in billed),
    )
