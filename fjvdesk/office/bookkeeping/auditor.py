"""The auditor's folder for a year."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.core.files import write_bytes
from fjvdesk.core.money import total
from fjvdesk.core.periods import year_name
from fjvdesk.core.problems import Problem, refuse_any
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.letters.render.pdf import render
from fjvdesk.letters.reports.closing import ClosingReport, closing_report
from fjvdesk.office.bookkeeping import accrual, journal
from fjvdesk.office.bookkeeping.closing import Closing, closing_of
from fjvdesk.office.bookkeeping.ledger_files import FileForm
from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS, Bookkeeping
from fjvdesk.office.output import printing
from fjvdesk.office.payments import bank
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.yearend import sales, summary
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.settlement import Instalment

FRONT_PAGE = "Afstemning.pdf"
_FILES = {
    "Debitorliste.xlsx": "Hver kundes saldo på årets sidste dag",
    "Aconto.xlsx": "Aconto, der den dag var opkrævet, men ikke afregnet",
    "Deposita.xlsx": "Hver kundes depositum den dag",
    "Moms.xlsx": "Salgsmoms måned for måned",
    "Periodisering.xlsx": "Bilaget med det ikke-fakturerede salg, og tilbageførslen",
    "Ikke-faktureret salg.xlsx": "Periodiseringen opgørelse for opgørelse",
    "Saldobalance.xlsx": "Finansbilagets konti primo og ultimo, før periodisering",
    "Finansbilag.xlsx": "Alle årets posteringer",
    "Årsafregning.pdf": "Summen af årets opgørelser",
}
_IN_USE = "Filen er åben i et andet program og er stadig den gamle. Luk den, og gem mappen igen."
FILE_COUNT = len(_FILES) + 1
Rows = list[Sequence[Cell]]


def write_folder(books: Books, folder: Path, year: int) -> Closing:
    """Writes all the files, in place of any with the same names. None is replaced before all are ready."""
    closing = closing_of(books, year)
    printing.refuse_unwritable(folder, folder=True)
    lists = _Lists(books, closing)
    settings = books.settings(Bookkeeping)
    in_year = [posting for posting in closing.postings if posting.day in closing.period]
    accrued = accrual.parcel(books, closing.accrual, FileForm())
    with printing.staged(folder) as stage:
        scratch = stage.scratch
        write_table(scratch / "Debitorliste.xlsx", *lists.debtors())
        write_table(scratch / "Aconto.xlsx", *lists.a_conto())
        write_table(scratch / "Deposita.xlsx", *lists.deposits())
        write_table(scratch / "Moms.xlsx", *lists.vat())
        journal.write_postings(books, scratch / "Periodisering.xlsx", accrued.postings, settings)
        write_table(scratch / "Ikke-faktureret salg.xlsx", *lists.unbilled())
        write_table(scratch / "Saldobalance.xlsx", *lists.trial_balance(settings))
        journal.write_postings(books, scratch / "Finansbilag.xlsx", in_year, settings)
        write_bytes(scratch / "Årsafregning.pdf", render(summary.report(books, year, closing.sold)))
        front_page = closing_report(_report(books, closing), books.today, parties.sender(books))
        write_bytes(scratch / FRONT_PAGE, render(front_page))
    # The old file that could not be replaced would not agree with the new ones.
    refuse_any(Problem(_IN_USE, str(saved.wanted)) for saved in stage.files if saved.path != saved.wanted)
    return closing


def warnings(books: Books, closing: Closing) -> list[str]:
    """What the auditor should not be left to find."""
    texts = accrual.warnings(books, closing.accrual)
    for tie in closing.ties:
        if tie.listed != tie.posted:
            difference = danish.kroner(tie.listed - tie.posted)
            texts.append(f"{tie.name}: Listen afviger fra finansbilaget med {difference} Kontrollér datafilen.")
    if lines := bank.unbooked_until(books, closing.period.last):
        count = danish.count(len(lines), "linje", "linjer")
        amount = danish.kroner(total(line.amount for line in lines))
        texts.append(f"{count} fra banken på i alt {amount} er ikke med i debitorlisten. Se under Betalinger › Bank.")
    return texts


def _report(books: Books, closing: Closing) -> ClosingReport:
    return ClosingReport(
        period=closing.period,
        revenue=closing.revenue,
        ties=closing.ties,
        notes=list(_notes(closing)),
        warnings=warnings(books, closing),
        unknown=[sales.named(row) for row in closing.accrual.unknown],
        files=_FILES,
    )


def _notes(closing: Closing) -> Iterator[str]:
    yield (
        "Periodiseret er det, årets opgørelser indbringer efter årets sidste dag. Det er uden moms og før fradrag af "
        "aconto. Tidligere års er opgørelser, der er bogført i året, men vedrører et tidligere."
    )
    if unissued := closing.sold.unissued:
        count = danish.count(len(unissued), "opgørelse er beregnet", "opgørelser er beregnet")
        yield f"{count}, men ikke udstedt. Beløbet kan ændre sig, hvis en aflæsning eller en pris rettes."
    owed = total(balance for balance in closing.debtors.values() if balance > 0)
    in_credit = owed - total(closing.debtors.values())
    yield f"Kunderne skylder {danish.kroner(owed)} og har {danish.kroner(in_credit)} til gode. Debitorer er forskellen."
    if settled := total(rate.net for rate in closing.settled_earlier):
        yield f"Aconto er fratrukket {danish.kroner(settled)}, som er opkrævet i et tidligere system og afregnet her."
    if imported := total(rate.net for rate in closing.a_conto if rate.document is None):
        yield f"Dertil kommer aconto på {danish.kroner(imported)} fra et tidligere system, uden for finansbilaget."


class _Lists:
    """Each list as its titles and rows. The last row is the sum that the front page ties to the journal."""

    def __init__(self, books: Books, closing: Closing) -> None:
        self.closing = closing
        self.tariff = books.tariff
        self.customers = parties.customers(books)
        self.sites = parties.sites(books)

    def debtors(self) -> tuple[Sequence[str], Rows]:
        return ("Kundenr", "Navn", "Saldo"), self._by_customer(self.closing.debtors)

    def deposits(self) -> tuple[Sequence[str], Rows]:
        return ("Kundenr", "Navn", "Depositum"), self._by_customer(self.closing.deposits)

    def a_conto(self) -> tuple[Sequence[str], Rows]:
        """An earlier system's a conto is in the journal only once it is settled here, and then as a debit."""
        about = ("Kundenr", "Navn", "Installation", "Adresse", "Varmeår", "Regning")
        titles = (*about, "I finansbilaget uden moms", "Uden for finansbilaget uden moms")
        rows: Rows = []
        for rate in self.closing.a_conto:
            if rate.document is None:
                rows.append((*self._about(rate), "Tidligere system", None, rate.net))
            else:
                rows.append((*self._about(rate), str(rate.document), rate.net, None))
        for rate in self.closing.settled_earlier:
            rows.append((*self._about(rate), "Tidligere system, afregnet her", -rate.net, rate.net))
        return titles, _with_sum(rows, titles, first=len(about))

    def vat(self) -> tuple[Sequence[str], Rows]:
        titles = ("Fra", "Til", "Faktureret uden moms", "Moms af dokumenter", "Moms af tab", "Salgsmoms")
        rows: Rows = []
        for month in self.closing.vat:
            amounts = (month.net, month.billed, month.written_off, month.billed + month.written_off)
            rows.append((month.period.first, month.period.last, *amounts))
        return titles, _with_sum(rows, titles, first=2)

    def unbilled(self) -> tuple[Sequence[str], Rows]:
        """A statement that cannot be calculated has its cause and no amounts."""
        accrued = self.closing.accrual
        used = [account for account in LEDGER_ACCOUNTS if any(account in part.revenue for part in accrued.parts)]
        names = [LEDGER_ACCOUNTS[account][1] for account in used]
        titles = ("Kundenr", "Navn", "Installation", "Adresse", "Dokument", *names, "I alt uden moms")
        rows: Rows = []
        for row in accrued.unknown:
            cause = f"Kan ikke beregnes: {row.reason}"
            rows.append((row.customer_number, row.name, row.site.number, row.site.street, cause))
        for part in accrued.parts:
            document = str(part.number or "Ikke udstedt")
            amounts = [part.revenue.get(account) for account in used]
            who = self._who(part.customer_id, part.installation_id)
            rows.append((*who, document, *amounts, total(part.revenue.values())))
        return titles, _with_sum(rows, titles, first=5)

    def trial_balance(self, settings: Bookkeeping) -> tuple[Sequence[str], Rows]:
        """Debit is positive. Revenue is never closed in this journal, so it too has an opening balance."""
        titles = ("Konto", "Kontonavn", "Primo", "Årets bevægelse", "Ultimo")
        period = self.closing.period
        rows: Rows = []
        by_account = grouped(self.closing.postings, lambda posting: posting.account)
        for account, (_, name) in LEDGER_ACCOUNTS.items():
            if postings := by_account.get(account):
                opening = total(posting.amount for posting in postings if posting.day < period.first)
                movement = total(posting.amount for posting in postings if posting.day in period)
                rows.append((settings.number(account), name, opening, movement, opening + movement))
        return titles, _with_sum(rows, titles, first=2)

    def _by_customer(self, amounts: Mapping[int, Decimal]) -> Rows:
        rows: Rows = []
        for customer_id in sorted(amounts, key=lambda key: danish.sort_key(self.customers[key].number)):
            customer = self.customers[customer_id]
            rows.append((customer.number, customer.name, amounts[customer_id]))
        rows.append(("I alt", None, total(amounts.values())))
        return rows

    def _about(self, rate: Instalment) -> tuple[Cell, ...]:
        return *self._who(rate.customer_id, rate.installation_id), year_name(self.tariff.year(rate.year))

    def _who(self, customer_id: int | None, installation_id: int | None) -> tuple[Cell, ...]:
        customer = self.customers.get(customer_id or 0)
        site = self.sites.get(installation_id or 0)
        of_customer = (customer.number, customer.name) if customer else (None, None)
        of_site = (site.number, site.street) if site else (None, None)
        return *of_customer, *of_site


def _with_sum(rows: Rows, titles: Sequence[str], first: int) -> Rows:
    """The rows and a last one that adds up the columns from `first` on."""
    sums: list[Cell] = ["I alt", *[None] * (first - 1)]
    for position in range(first, len(titles)):
        cells = [row[position] for row in rows if position < len(row)]
        sums.append(total(cell for cell in cells if isinstance(cell, Decimal)))
    return [*rows, sums]
