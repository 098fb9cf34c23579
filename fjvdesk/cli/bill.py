"""`bill`: one a conto rate, or one month of those who pay monthly."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, add_sides, command, opened, print_json, say, year
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused

if TYPE_CHECKING:
    from fjvdesk.office.aconto.rates import RateRun


def register(commands: Commands) -> None:
    bill = command(commands, "bill", "Opkræv en acontorate", _bill)
    bill.add_argument("--year", type=year, required=True, metavar="ÅR", help="varmeåret")
    which = bill.add_mutually_exclusive_group(required=True)
    which.add_argument("--rate", type=int, metavar="N", help="takstbladets rate nr. N")
    which.add_argument("--monthly-rate", type=int, metavar="N", help="månedsraten i varmeårets måned nr. N")
    which.add_argument("--monthly-use", type=int, metavar="N", help="kontraktkundernes forbrug i måned nr. N")
    bill.add_argument("--issue", action="store_true", help="udsted regningerne; ellers gemmes intet")
    bill.add_argument("--pdf", type=Path, metavar="MAPPE", help="skriv en PDF-fil pr. regning")
    bill.add_argument("--print-file", type=Path, metavar="PDF", help="skriv alle regninger i én fil")
    add_sides(bill)
    add_json(bill)


def _bill(arguments: Namespace) -> None:
    from fjvdesk.billing.aconto.instalments import RateKind
    from fjvdesk.office.aconto import rates, runs
    from fjvdesk.office.output import printing
    from fjvdesk.office.output.settings import is_duplex
    from fjvdesk.office.sending import outbox

    asked: dict[RateKind, int | None] = {
        RateKind.RATE: arguments.rate,
        RateKind.MONTH: arguments.monthly_rate,
        RateKind.USE: arguments.monthly_use,
    }
    kind, number = next((kind, number) for kind, number in asked.items() if number is not None)
    folder = arguments.pdf
    print_file = arguments.print_file
    with opened(arguments, write=arguments.issue) as office:
        office.read(rates.rate_date, arguments.year, number, kind)
        _refuse_unwritable(folder, print_file)  # before anything is issued, so that the books stay as they were

        earlier = office.read(runs.issued_bills, arguments.year, number, kind)
        if arguments.issue:
            run = office.run(rates.issue_rate, arguments.year, number, kind=kind)
        else:
            run = office.read(rates.preview_rate, arguments.year, number, kind=kind, letters=bool(folder or print_file))
        bills = sorted([*earlier, *map(runs.listed, run.drafts)], key=lambda bill: bill.site.number)
        if folder or print_file:
            letters = office.read(runs.letters_of, bills)
            if folder:
                files = printing.write_files(letters, len(letters), folder, office.progress)
                for diversion in printing.diversions(files):
                    say(f"Advarsel: {diversion}")
            if print_file and letters:
                duplex = office.read(is_duplex, arguments.sides)
                printing.write_print_file(letters, len(letters), print_file, office.progress, duplex=duplex)
                if arguments.issue:
                    office.run(outbox.record_print_file, [letter.number for letter in letters if letter.number])

    _report(run, len(earlier), issued=arguments.issue)
    if arguments.json:
        blocked = [{"installation": skipped.site.number, "reason": skipped.reason} for skipped in run.blocked]
        print_json({"bills": [bill.as_json() for bill in bills], "blocked": blocked, "warnings": run.warnings})


def _refuse_unwritable(folder: Path | None, print_file: Path | None) -> None:
    from fjvdesk.office.output import printing

    if print_file and (print_file.is_dir() or print_file.suffix.lower() != ".pdf"):
        raise Refused(Problem("Printfilen skal være en fil, der ender på .pdf.", str(print_file)))
    if print_file:
        printing.refuse_unwritable(print_file, folder=False)
    if folder:
        printing.refuse_unwritable(folder, folder=True)


def _report(run: "RateRun", earlier: int, *, issued: bool) -> None:
    """Tells how the run went. `earlier` is the number of bills that had been issued before it."""
    for skipped in run.blocked:
        say(f"Installation {skipped.site.number}, {skipped.site.street}: {skipped.reason}")
    for warning in run.warnings:
        say(f"Advarsel: {warning}")
    done = "er udstedt" if issued else "kan udstedes med --issue"
    summary = f"{danish.count(len(run.drafts), 'regning', 'regninger')} på i alt {danish.kroner(run.total)} {done}."
    if earlier:
        summary += f" {danish.number(earlier)} var udstedt i forvejen."
    if run.blocked:
        summary += f" {danish.number(len(run.blocked))} er blokeret."
    if not earlier and not run.drafts and not run.blocked:
        summary += " Ingen mangler at få raten."
        summary += " Den kan være dækket af aconto fra det tidligere system eller af en opgørelse."
    say(summary)
