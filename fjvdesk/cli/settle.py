"""`settle`: a heating year's statements."""

import gc
from argparse import Namespace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, add_sides, command, opened, print_json, say, year

if TYPE_CHECKING:
    from fjvdesk.office.office import Office
    from fjvdesk.office.yearend.review import YearReview
    from fjvdesk.office.yearend.rows import StatementRow

_WARNINGS_SHOWN = 50
# More objects than a chunk of statements holds. They are freed with their chunk, so looking through them is in vain.
_RARE_COLLECTION = 1_000_000


def register(commands: Commands) -> None:
    settle = command(commands, "settle", "Beregn eller udsted et varmeårs opgørelser", _settle)
    settle.add_argument("--year", type=year, required=True, metavar="ÅR", help="varmeåret")
    settle.add_argument("--issue", action="store_true", help="udsted og bogfør dem, der ikke er udstedt")
    settle.add_argument("--pdf", type=Path, metavar="MAPPE", help="skriv en PDF pr. opgørelse her")
    settle.add_argument("--print-file", type=Path, metavar="PDF", help="skriv alle i én fil, i adresseorden")
    add_sides(settle)
    settle.add_argument("--summary", type=Path, metavar="FIL", help="revisors oversigt som .pdf, .csv eller .xlsx")
    add_json(settle)


def _settle(arguments: Namespace) -> None:
    gc.set_threshold(_RARE_COLLECTION)
    from fjvdesk.office.output import printing
    from fjvdesk.office.sending import outbox
    from fjvdesk.office.yearend import output, review, summary

    with opened(arguments, write=arguments.issue) as office:
        office.read(review.refuse_unpriced, arguments.year)
        _refuse_unwritable(arguments)
        files = []
        if arguments.issue and arguments.pdf:
            with printing.staged(arguments.pdf) as stage:
                year_review, issued_now = office.run(output.settle_year, arguments.year, stage.scratch)
            files = stage.files
        elif arguments.issue:
            year_review, issued_now = office.run(output.settle_year, arguments.year)
        else:
            reviewing = output.review_with_payments if arguments.json else review.review_year
            year_review = office.read(reviewing, arguments.year)
            issued_now = 0
        _report(year_review, issued_now)
        if arguments.json:
            _print_json(office, year_review)
        else:
            _print_table(year_review)
        rows = [row for row in year_review.rows if row.figures]
        if arguments.pdf and not arguments.issue:
            files = office.read(output.write_files, arguments.year, rows, arguments.pdf)
        for diversion in printing.diversions(files):
            say(f"Advarsel: {diversion}")
        if arguments.pdf:
            say(f"PDF-filerne ligger i {arguments.pdf.resolve()}")
        if arguments.print_file and rows:
            office.read(output.write_print_file, arguments.year, rows, arguments.print_file, arguments.sides)
            if arguments.issue:
                office.run(outbox.record_print_file, [row.number for row in rows if row.number])
            say(f"Printfilen er gemt som {arguments.print_file.resolve()}")
        if arguments.summary:
            office.read(summary.write_summary, arguments.year, arguments.summary)
            say(f"Oversigten er gemt som {arguments.summary.resolve()}")


def _refuse_unwritable(arguments: Namespace) -> None:
    """Refuses a file or folder that cannot be written, before anything is issued."""
    from fjvdesk.office.output import printing
    from fjvdesk.office.yearend import summary

    if arguments.summary:
        summary.refuse_unknown_kind(arguments.summary)
    if arguments.pdf:
        printing.refuse_unwritable(arguments.pdf, folder=True)
    if arguments.print_file:
        printing.refuse_unwritable(arguments.print_file, folder=False)
    if arguments.summary:
        printing.refuse_unwritable(arguments.summary.parent, folder=True)
        printing.refuse_held(arguments.summary)


def _by_number(year_review: "YearReview") -> tuple[list["StatementRow"], list["StatementRow"]]:
    """The calculated statements and the blocked ones, each by installation number."""
    from fjvdesk.core import danish

    rows = sorted(year_review.rows, key=lambda row: (danish.sort_key(row.site.number), row.period))
    return [row for row in rows if row.figures], [row for row in rows if not row.figures]


def _report(year_review: "YearReview", issued_now: int) -> None:
    from fjvdesk.core import danish
    from fjvdesk.office.yearend.review import sums
    from fjvdesk.office.yearend.rows import StatementState

    calculated, blocked = _by_number(year_review)
    for warning in year_review.warnings:
        if not (issued_now and warning.field == "utility"):  # issuing has warned of that
            say(f"Advarsel: {warning}")
    for word, noted in (("Advarsel", [row for row in calculated if row.reason]), ("Blokeret", blocked)):
        for row in noted[:_WARNINGS_SHOWN]:
            say(f"{word}: installation {row.site.number}, {row.site.street}: {' '.join(row.reason.splitlines())}")
        if len(noted) > _WARNINGS_SHOWN:
            say(f"{word}: {danish.number(len(noted) - _WARNINGS_SHOWN)} flere. Se dem alle med --json.")
    issued = year_review.counts[StatementState.ISSUED]
    say(
        f"{danish.count(len(calculated), 'opgørelse', 'opgørelser')} på i alt {danish.kroner(sums(calculated).total)} "
        f"Udstedt nu: {danish.number(issued_now)}. Udstedt tidligere: {danish.number(issued - issued_now)}. "
        f"Udkast: {danish.number(len(calculated) - issued)}. Blokeret: {danish.number(len(blocked))}."
    )


def _print_json(office: "Office", year_review: "YearReview") -> None:
    from fjvdesk.office.yearend import output

    calculated, blocked = _by_number(year_review)
    payments = office.read(output.payments, calculated)
    statements = []
    for row, its_payments in zip(calculated, payments, strict=True):
        statements.append({**row.as_json(), "payments": [payment.as_json() for payment in its_payments]})
    print_json({"statements": statements, "blocked": [row.as_json() for row in blocked]})


def _print_table(year_review: "YearReview") -> None:
    from fjvdesk.core import danish

    calculated, _ = _by_number(year_review)
    for row in calculated:
        amounts = (danish.amount(Decimal(row.figures[key])).rjust(14) for key in ("total", "billed", "balance"))
        print(row.site.number.ljust(10), row.site.street[:30].ljust(30), row.period, *amounts, row.number or "udkast")
