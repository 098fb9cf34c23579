"""`inform`: one month's information on use, for the customers whose meters are read remotely."""

from argparse import Namespace
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, command, day, opened, print_json, say
from fjvdesk.core import danish

if TYPE_CHECKING:
    from fjvdesk.office.correspondence.monthly import MonthRow


def register(commands: Commands) -> None:
    inform = command(commands, "inform", "Lav månedens besked om forbrug til fjernaflæste kunder", _inform)
    inform.add_argument("--month", type=month, required=True, metavar="ÅÅÅÅ-MM", help="måneden")
    inform.add_argument("--issue", action="store_true", help="udsted beskederne; ellers gemmes intet")
    inform.add_argument("--pdf", type=Path, metavar="MAPPE", help="skriv en PDF-fil pr. besked")
    add_json(inform)


def month(text: str) -> date:
    return day(f"{text}-01")


def _inform(arguments: Namespace) -> None:
    from fjvdesk.office.correspondence import monthly
    from fjvdesk.office.output import printing
    from fjvdesk.office.session.books import Books

    with opened(arguments, write=arguments.issue) as office:
        rows = office.read(monthly.month_rows, arguments.month)
        season = office.read(Books.settings, monthly.HeatingSeason)
        if arguments.pdf:  # before anything is issued, so that the books stay as they were
            printing.refuse_unwritable(arguments.pdf, folder=True)
        new_count = sum(row.ready for row in rows)
        if arguments.issue:
            rows = office.run(monthly.issue_ready, rows)
        if arguments.pdf:
            letters = office.read(monthly.letters_of, rows)
            files = printing.write_files(letters, len(letters), arguments.pdf, office.progress)
            for diversion in printing.diversions(files):
                say(f"Advarsel: {diversion}")

    if not season.holds(arguments.month):
        say(f"Advarsel: Måneden ligger uden for fyringssæsonen, som er {season}.")
    blocked = [row for row in rows if row.obstacle and row.number is None]
    _report(rows, blocked, new_count, issued=arguments.issue)
    if arguments.json:
        reasons = [{"installation": row.site.number, "reason": row.obstacle} for row in blocked]
        print_json({"letters": [_as_json(row) for row in rows if row.use], "blocked": reasons})


def _report(rows: "Sequence[MonthRow]", blocked: "Sequence[MonthRow]", new_count: int, *, issued: bool) -> None:
    for row in blocked:
        say(f"Installation {row.site.number}, {row.site.street}: {row.obstacle}")
    done = "er udstedt" if issued else "kan udstedes med --issue"
    summary = f"{danish.count(new_count, 'månedsbesked', 'månedsbeskeder')} {done}."
    if earlier := len(rows) - len(blocked) - new_count:
        summary += f" {danish.number(earlier)} var udstedt i forvejen."
    if blocked:
        summary += f" {danish.number(len(blocked))} kan ikke laves."
    if not rows:
        summary += " Ingen installation var fjernaflæst ved månedens slutning."
    say(summary)


def _as_json(row: "MonthRow") -> dict[str, object]:
    entry: dict[str, object] = {"installation": row.site.number, "customer": row.customer_number, "number": row.number}
    if use := row.use:
        figures = {
            "energy_kwh": use.kwh,
            "last_year_kwh": use.last_year,
            "budget_kwh": use.budgeted,
            "return_temp": use.returned,
            "cooling": use.cooling,
            "year_total": use.year.total if use.year else None,
            "year_balance": use.year.balance if use.year else None,
        }
        entry |= {"from": use.days.first.isoformat(), "to": use.days.last.isoformat()}
        entry |= {key: _text(figure) for key, figure in figures.items()}
    return entry


def _text(figure: Decimal | None) -> str | None:
    return None if figure is None else f"{figure:f}"
