"""Årsafslutning: the year's revenue with its accrual, the balances against the journal, and the auditor's folder."""

from fjvdesk.core import danish
from fjvdesk.core.files import safe_name
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.letters.reports.closing import RevenueRow, Tie, revenue_sum
from fjvdesk.office.bookkeeping import accrual, auditor, journal
from fjvdesk.office.bookkeeping.closing import Closing, closing_of
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend import sales
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.bookkeeping.ended_year import EndedYearPage
from fjvdesk.ui.bookkeeping.file_form import FileFormRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.kept import Kept
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, holding, label, row, scrolling
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.yearend.mending import remedy_for

_WIDEST = 820  # so that an amount stands near its name
_UNKNOWN_HEIGHT = 120
_NAMED = 8  # in a question
_REVENUE: list[Column[RevenueRow]] = [
    Column("Konto", lambda row: row.number),
    Column("Navn", lambda row: row.name, stretch=True),
    Column("Bogført i året", lambda row: row.booked or None, 2),
    Column("Tidligere års", lambda row: row.earlier or None, 2),
    Column("Periodiseret", lambda row: row.accrued or None, 2),
    Column("Årets indtægt", lambda row: row.amount, 2),
]
_TIES: list[Column[Tie]] = [
    Column("Konto", lambda tie: tie.number),
    Column("Navn", lambda tie: tie.name, stretch=True),
    Column("Ifølge listen", lambda tie: tie.listed, 2),
    Column("Ifølge finansbilaget", lambda tie: tie.posted, 2),
    Column("Afstemning", lambda tie: tie.verdict, marked=True),
]
_UNKNOWN: list[Column[StatementRow]] = [
    Column("Inst.", lambda row: row.site.number),
    Column("Adresse", lambda row: row.site.street),
    Column("Årsag", lambda row: row.reason, stretch=True),
]


def _closing_with_warnings(books: Books, year: int) -> tuple[Closing, list[str]]:
    closing = closing_of(books, year)
    warnings = auditor.warnings(books, closing)
    if closing.to_hand_over:
        warnings += journal.example_numbers(books, [accrual.ACCRUED, *closing.to_hand_over])
    return closing, warnings


class ClosingPage(EndedYearPage):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._closings = Kept(desk, "Gør året op", _closing_with_warnings)
        self.closing: Closing | None = None
        self.warnings = label(role="warning")
        self.folder = button("&Gem mappe til revisor …", self._save_folder, primary=True)
        self.revenue = Table("Årets indtægter", _REVENUE, empty="Der er intet salg i året.")
        self.revenue.model.bold = lambda row: not row.account
        self.accrued = label(role="strong")
        self.export = button("&Eksportér periodisering …", self._ask_to_export)
        self.file_form = FileFormRow(desk, self.export, sums=False)
        self.ties_heading = label(role="heading")
        self.ties = Table("Afstemning", _TIES)
        self.ties.model.tone = lambda tie: "good" if tie.listed == tie.posted else "bad"
        self.unknown = Table("Kan ikke beregnes", _UNKNOWN)
        self.unknown.wrap_rows()
        self.unknown.on_activate(self._mend)
        mend = row_button(self.unknown, "Gå til årsagen", self._mend)
        self.unknown.setFixedHeight(_UNKNOWN_HEIGHT)
        heading = label("Kan ikke beregnes", "heading", wrap=False)
        self.unknown_part = holding(column(row(heading, None, mend), self.unknown))
        revenue = column(label("Årets indtægter uden moms", "heading"), self.revenue, self.accrued, self.file_form)
        sections = column(self.unknown_part, revenue, self.ties_heading, self.ties, None)
        sections.insertSpacing(2, 12)
        sections.setStretch(sections.count() - 1, 1)
        books = holding(sections)
        books.setMaximumWidth(_WIDEST)
        earlier = button("&Tidligere eksporter", lambda: desk.go(Place("payments", pane="journal")))
        self.setLayout(column(row(*self.year_row, self.folder, earlier, None), self.warnings, scrolling(books)))

    def show_year(self, year: int) -> None:
        self.file_form.refresh()
        self.closing = None
        warnings: list[str] = []
        try:
            self.closing, warnings = self._closings.result(year)
        except Refused as refused:
            warnings = [str(refused)]
        finally:  # also after Annullér, so that another year's figures are not left standing
            self.warnings.setText("\n".join(warnings))
            self.warnings.setVisible(bool(warnings))
            self._show(self.closing)

    def _show(self, closing: Closing | None) -> None:
        revenue = closing.revenue if closing else []
        unknown = closing.accrual.unknown if closing else []
        self.revenue.set_rows([*revenue, revenue_sum(revenue)] if revenue else [])
        self.ties.set_rows(closing.ties if closing else [])
        self.unknown.set_rows(unknown)
        self.unknown.view.selectRow(0)
        self.unknown_part.setVisible(bool(unknown))
        self.ties_heading.setText(f"Lister og finansbilag pr. {danish.day(closing.period.last)}" if closing else "")
        self.accrued.setText(_accrual_text(closing) if closing else "")
        self.export.setEnabled(bool(closing and closing.to_hand_over))
        self.folder.setEnabled(closing is not None)
        for view in (self.revenue.view, self.ties.view):
            lines = max(view.model().rowCount(), 2)
            row_height = view.verticalHeader().defaultSectionSize()
            view.setFixedHeight(view.horizontalHeader().sizeHint().height() + lines * row_height + 4)

    def _mend(self, row: StatementRow) -> None:
        remedy_for(self.desk, row).run()

    def _ask_to_export(self) -> None:
        unknown = self.closing.accrual.unknown if self.closing else []
        if not unknown:
            self._export()
            return
        lines = [f"{sales.installations(unknown)} kan ikke beregnes og kommer ikke med i periodiseringen:"]
        lines += [f"{row.site.number}, {row.site.street}" for row in unknown[:_NAMED]]
        if len(unknown) > _NAMED:
            lines.append("… og flere.")
        lines.append("Når de er rettet, kan du eksportere forskellen.")
        confirm(self, "\n".join(lines), "Eksportér uden dem", self._export)

    def _export(self) -> None:
        year = self.year.value()
        self.file_form.save(
            "Eksportér periodiseringen",
            f"Periodisering {self.year.box.currentText()}",
            lambda office, path, form: office.run(accrual.hand_over, path, year, form),
        )

    def _save_folder(self) -> None:
        year = self.year.value()
        if parent := files.ask_folder(self, "Vælg, hvor mappen til revisor skal ligge"):
            folder = parent / safe_name(f"Revisor {self.year.box.currentText().replace('/', '-')}")
            self.desk.work(
                "Skriver mappen", lambda office: office.read(auditor.write_folder, folder, year), changes=False
            )
            self.desk.say(f"{auditor.FILE_COUNT} filer er gemt i {folder}. Begynd med {auditor.FRONT_PAGE}.")


def _accrual_text(closing: Closing) -> str:
    accrued = closing.accrual
    last_day = closing.period.last
    rest = total(closing.to_hand_over.values())
    if not accrued.revenue and not closing.to_hand_over:
        return "" if accrued.unknown else f"Der er intet at periodisere for {year_name(closing.period)}."
    text = (
        f"{danish.kroner(accrued.amount)} periodiseres pr. {danish.day(last_day)} "
        f"og tilbageføres {danish.day(last_day + DAY)}."
    )
    if not closing.to_hand_over:
        return f"{text} Det er eksporteret."
    if closing.to_hand_over != accrued.revenue:
        return f"{text} Næste eksport rummer kun ændringen siden sidst, {danish.kroner(rest)}"
    return text
