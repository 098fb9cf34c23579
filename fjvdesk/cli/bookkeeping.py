"""The kinds of `export` that are for the bookkeeper, the auditor and the board. None of them changes the data file."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from fjvdesk.core import danish
from fjvdesk.core.money import plain
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.office.bookkeeping import accrual, auditor, billed_use, figures, journal, ledger_files, profiles
from fjvdesk.office.bookkeeping.ledger_files import FileForm, Parcel
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend import sales, summary
from fjvdesk.office.yearend.rows import StatementRow


class Written(NamedTuple):
    what: str  # "3 rækker"
    warnings: Sequence[str]
    result: dict[str, Any]  # for --json


def _journal(books: Books, arguments: Namespace) -> Written:
    whole = books.tariff.year(arguments.year) if arguments.year else Period()
    first = vars(arguments)["from"] or whole.first
    last = arguments.to or whole.last
    if last < first:
        raise Refused(f"Perioden slutter {danish.day(last)}, før den begynder {danish.day(first)}. Ret datoerne.")
    period = Period(first, last)
    parcel = ledger_files.packed_for(books, journal.postings(books, period), period, _form(arguments))
    return _write(books, arguments, parcel)


def _accrual(books: Books, arguments: Namespace) -> Written:
    accrued = accrual.accrual_of(books, arguments.year)
    warnings = [*accrual.warnings(books, accrued), *map(sales.named, accrued.unknown)]
    if accrued.unknown and not accrued.parts:
        raise Refused(*warnings)
    written = _write(books, arguments, accrual.parcel(books, accrued, _form(arguments)))
    result = written.result | {"total": plain(accrued.amount), "blocked": _blocked(accrued.unknown)}
    return Written(written.what, [*warnings, *written.warnings], result)


def _audit(books: Books, arguments: Namespace) -> Written:
    closing = auditor.write_folder(books, arguments.path, arguments.year)
    unknown = closing.accrual.unknown
    warnings = [*auditor.warnings(books, closing), *map(sales.named, unknown)]
    return Written(f"{auditor.FILE_COUNT} filer", warnings, {"files": auditor.FILE_COUNT, "blocked": _blocked(unknown)})


def _figures(books: Books, arguments: Namespace) -> Written:
    summary.refuse_unknown_kind(arguments.path)
    key_figures = figures.key_figures(books, arguments.year)
    figures.write_figures(books, arguments.path, key_figures)
    count = len(key_figures.rows)
    return Written(f"{count} nøgletal", [*key_figures.warnings, *key_figures.unknown], {"rows": count})


def _billed_use(books: Books, arguments: Namespace) -> Written:
    count, warnings = billed_use.write_billed_use(books, arguments.path, arguments.year)
    return Written(_rows(count), [billed_use.NOT_THE_FORMAT, *warnings], {"rows": count})


WRITERS: dict[str, Callable[[Books, Namespace], Written]] = {
    "journal": _journal,
    "accrual": _accrual,
    "audit": _audit,
    "figures": _figures,
    "billed-use": _billed_use,
}


def _form(arguments: Namespace) -> FileForm:
    return FileForm(arguments.profile or "", arguments.voucher)


def _write(books: Books, arguments: Namespace, parcel: Parcel) -> Written:
    details = arguments.details
    if details and details.resolve() in (arguments.path.resolve(), books.path.resolve()):
        raise Refused(Problem("Specifikationen skal have sin egen fil. Vælg et andet navn.", str(details)))
    if details:
        ledger_files.write_details(books, details, parcel)
    count = ledger_files.write_parcel(books, arguments.path, parcel)
    if not arguments.profile:
        idle = ["--voucher har ingen virkning uden --profile."] if arguments.voucher is not None else []
        return Written(_rows(count), idle, {"rows": count})
    numbers = [voucher.number for voucher in parcel.vouchers() if voucher.number]
    warnings = [f"{profiles.profile_named(books, arguments.profile).basis} {profiles.TRY_FIRST}"]
    warnings += journal.example_numbers(books, {posting.account for posting in parcel.postings})
    if numbers and arguments.voucher is None:
        warnings.append(f"Kommandoen husker ikke bilagsnumrene. Begynd næste fil med --voucher {numbers[-1] + 1}.")
    return Written(_rows(count), warnings, {"rows": count, "vouchers": numbers})


def _rows(count: int) -> str:
    return danish.count(count, "række", "rækker")


def _blocked(rows: Sequence[StatementRow]) -> list[dict[str, Any]]:
    return [row.as_json() for row in rows]
