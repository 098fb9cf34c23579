"""`trial`: a year settled without issuing, beside an earlier system's figures."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, command, opened, print_json, say, year

if TYPE_CHECKING:
    from fjvdesk.office.trial.comparing import TrialRow


def register(commands: Commands) -> None:
    trial = command(commands, "trial", "Sammenlign et varmeår med det gamle systems opgørelser", _trial)
    trial.add_argument("--year", type=year, required=True, metavar="ÅR", help="varmeåret")
    trial.add_argument("--export", type=Path, metavar="FIL", help="skriv sammenligningen som .xlsx eller .csv")
    add_json(trial)


def _trial(arguments: Namespace) -> None:
    from fjvdesk.core import danish
    from fjvdesk.core.problems import Refused
    from fjvdesk.office.trial.comparing import TrialOutcome, run_trial
    from fjvdesk.office.trial.exporting import write_trial

    with opened(arguments, write=False) as office:
        trial = office.read(run_trial, arguments.year)
    if not trial.rows:
        raise Refused("Der er ingen gamle tal for det år. Indlæs dem med »fjvdesk import FIL old_statements STI«.")
    if arguments.export:
        write_trial(trial, arguments.export)
    say(f"{trial.verdict} {trial.notes}")
    if arguments.json:
        print_json({"installations": [_as_json(row) for row in trial.rows]})
        return
    for row in trial.rows:
        if row.outcome != TrialOutcome.SAME:
            difference = "" if row.difference is None else danish.amount(row.difference)
            explanation = " ".join(row.explanation.splitlines())
            print(row.site.number.ljust(10), row.site.street[:30].ljust(30), difference.rjust(14), explanation)


def _as_json(row: "TrialRow") -> dict[str, object]:
    from fjvdesk.core.money import plain

    return {
        "installation": row.site.number,
        "address": row.site.street,
        "outcome": row.outcome.name.lower(),
        "old_total": plain(row.old.total),
        "total": None if row.total is None else plain(row.total),
        "difference": None if row.difference is None else plain(row.difference),
        "lines": list(dict.fromkeys(cause.line for cause in row.causes if cause.line)),
        "causes": row.explanation.splitlines(),
    }
