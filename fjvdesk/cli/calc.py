"""`calc`: worked cases, checked against what they expect."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, command, print_json, say, show_progress

if TYPE_CHECKING:
    from fjvdesk.office.worked_cases.running import CaseOutcome

_FIGURES = {"area_m2": "Areal, m²", "net": "I alt uden moms", "vat": "Moms", "total": "I alt", "balance": "Saldo"}


def register(commands: Commands) -> None:
    calc = command(commands, "calc", "Beregn regneeksempler, og kontrollér deres facit", _calc, file=False)
    calc.add_argument("cases", nargs="+", type=Path, metavar="EKSEMPLER.yaml", help="filer med regneeksempler")
    add_json(calc)
    calc.add_argument("--pdf", type=Path, metavar="MAPPE", help="skriv hvert eksempel som et brev")


def _calc(arguments: Namespace) -> int:
    from fjvdesk.office.worked_cases.running import run_cases

    outcomes: list[CaseOutcome] = []
    for path in arguments.cases:
        outcomes += run_cases(path)
    if arguments.pdf:
        from fjvdesk.office.worked_cases.letters import write_case_letters

        write_case_letters(outcomes, arguments.pdf, show_progress)
    if arguments.json:
        print_json([outcome.as_json() for outcome in outcomes])
    else:
        print("\n\n".join(map(_described, outcomes)))
    failed = [outcome for outcome in outcomes if outcome.failures]
    for outcome in failed:
        say("\n".join(outcome.failures))
    say(f"{len(outcomes) - len(failed)} af {len(outcomes)} regneeksempler er i orden.")
    return 1 if failed else 0


def _described(outcome: "CaseOutcome") -> str:
    from fjvdesk.billing.trials.worked_cases import figures
    from fjvdesk.core.danish import amount

    if outcome.solved is None:
        return f"{outcome.name}\n  Afvist: {outcome.error}"
    result = outcome.solved.result
    rows = [f"{line.text:<48}{amount(line.amount):>14}  {line.working}" for line in result.bill.lines]
    rows += [f"{_FIGURES[key]:<48}{amount(value):>14}" for key, value in figures(result).items()]
    return "\n  ".join([outcome.name, *rows, *outcome.solved.notes, *outcome.solved.warnings])
