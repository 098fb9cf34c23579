"""`import`: the register, readings, BBR and payments."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, command, day, opened, print_json, say, year
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused

if TYPE_CHECKING:
    from fjvdesk.exchange.questions import Question
    from fjvdesk.exchange.tally import Note
    from fjvdesk.office.importing.work.job import ImportReport, Mode
    from fjvdesk.office.session.books import Books

_ANSWERS = {
    "decimal": ("decimaltegnet, hvor tal som 1.234 kan læses på to måder", ("comma", "point")),
    "dates": ("rækkefølgen i datoer som 01/06/2026", ("day-first", "month-first")),
    "zone": ("tidszonen i en fil fra Elvaco", ("danish", "standard", "utc")),
    "midnight": ("om kl. 00:00 på en måneds sidste dag er dagens begyndelse eller udgang", ("start", "end")),
    "vat": ("om de gamle opgørelsers bidrag står med eller uden moms", ("with", "without")),
    "unit": ("målernes eller energiens enhed, hvor filen ikke siger den", ("Wh", "kWh", "MWh", "MJ", "GJ", "meter")),
    "unused": ("lad en kolonne, der ligner et areal, et beløb, en enhed eller en flytning, være ulæst", ("skip",)),
    "area": ("om kolonnen Areal er det samlede areal eller kun boligen", ("total", "dwelling")),
    "basement": ("om kælderen er regnet med i det samlede areal", ("included", "apart")),
    "use-unit": (
        "enheden for tidligere års forbrug, hvor tallene ikke passer til målerens",
        ("kWh", "MWh", "GJ", "meter"),
    ),
    "repeated": ("om samme beløb i flere af en installations rækker er ét beløb", ("once", "sum")),
    "remarks": ("om flytninger og målerskift skal læses af datoer i bemærkningerne", ("use", "skip")),
    "temperatures": ("varmeåret for temperaturerne i en liste uden aflæsninger, fx 2025", None),
    "means": (
        "om aflæsningernes temperaturer er gennemsnit for varmeåret, siden forrige aflæsning eller øjebliksværdier",
        ("year", "interval", "skip"),
    ),
    "hidden": ("om regnearkets skjulte rækker skal med", ("take", "skip")),
    "headings": ("om rækker uden kunde er mellemoverskrifter og mellemsummer", ("skip", "problem")),
    "numbers": ("giv kunderne fortløbende numre, hvor listen ingen har", ("make",)),
    "town": ('postnummer og by, hvor listen ikke har dem, fx "8000 Aarhus C"', None),
    "encoding": ("tegnsættet, hvor filen er uklar, fx cp1252", None),
    "sheet": ("arket i et regneark med flere", None),
    "installation": ("den installation, som en BBR-fil uden BFE-nummer hører til", None),
}
_DAYS = {
    "date": "datoen for aflæsninger uden en rigtig dato",
    "start": "den første dag, der afregnes, hvor listen ingen indflytningsdato har",
    "read-from": "datoen for en kolonne med startaflæsninger uden dato",
    "read-to": "datoen for en kolonne med slutaflæsninger uden dato",
}
_SHOWN = 200
_BY_COLUMN = "Kolonner vælges med --column FELT=KOLONNE."
_NOTHING = {"added": 0, "changed": 0, "unchanged": 0, "rejected": 0, "problems": [], "warnings": []}


def register(commands: Commands) -> None:
    taking = command(commands, "import", "Indlæs register, aflæsninger, BBR eller betalinger", _import)
    taking.add_argument(
        "kind",
        choices=("register", "readings", "bbr", "payments", "old_statements", "meters"),
        help="hvad filen indeholder",
    )
    taking.add_argument("path", type=Path, metavar="STI", help="filen, eller en mappe med BBR-filer")
    taking.add_argument("--year", type=year, metavar="ÅR", help="varmeåret, som Aconto opkrævet hører til")
    taking.add_argument("--from", dest="first", type=day, metavar="DATO", help="ændrede arealer gælder fra denne dato")
    add_json(taking)
    taking.add_argument("--dry-run", action="store_true", help="vis resultatet uden at ændre datafilen")
    taking.add_argument("--skip-bad", action="store_true", help="indlæs de gode rækker, selv om andre har fejl")
    taking.add_argument("--book", action="store_true", help="godkend bankens sikre linjer, fx dem med betalings-id")
    taking.add_argument("--rejects", type=Path, metavar="STI", help="gem rækkerne med fejl i denne fil")
    taking.add_argument(
        "--column", type=column, action="append", default=[], metavar="FELT=KOLONNE", help="fx Energi=Tæller 1"
    )
    for name, summary in _DAYS.items():
        taking.add_argument(f"--{name}", type=day, metavar="DATO", help=summary)
    taking.add_argument(
        "--read", type=dated_column, action="append", default=[], metavar="NR=DATO", help="datoen for kolonne nr. NR"
    )
    for name, (summary, choices) in _ANSWERS.items():
        taking.add_argument(f"--{name}", choices=choices, metavar=None if choices else "NAVN", help=summary)


def column(text: str) -> tuple[str, str]:
    field, title = text.split("=", 1)
    return field, title


def dated_column(text: str) -> tuple[int, date]:
    number, read = text.split("=", 1)
    return int(number), day(read)


def _how_to_answer(key: str, question: "Question") -> str:
    if key == "budget-year":
        return "Et andet år kan skrives i kolonnens overskrift."
    return f"Det kan angives med {'--year ÅR' if key == 'year' else _flag(question)}."


def _flag(question: "Question") -> str:
    """The flag that answers a question, with its choices if they are few."""
    if (number := question.key.removeprefix("read-")).isdecimal():
        return f"--read {number}=ÅÅÅÅ-MM-DD"
    if not question.choices:
        return f"--{question.key}" if question.in_words else f"--{question.key} ÅÅÅÅ-MM-DD"
    choices = [
        f"--{question.key} {key}" if key == text else f"--{question.key} {key} ({text})"
        for key, text in question.choices.items()
        if key
    ]
    return danish.listing(choices if len(choices) < 9 else [f"--{question.key}"], "eller")


def _as_problems(questions: Iterable["Question"], arguments: Namespace) -> list[Problem]:
    return [
        Problem(
            f"{question.text} Svar med {_flag(question)}.",
            arguments.path.name,
            field="columns" if question.key == "unused" else "",
        )
        for question in questions
    ]


def _import(arguments: Namespace) -> int:
    """Imports a file. Payments are the bank's statement, unless their content shows a Betalingsservice delivery."""
    from fjvdesk.exchange.betalingsservice.read import is_delivery
    from fjvdesk.exchange.questions import Unclear

    try:
        if arguments.kind == "payments" and is_delivery(arguments.path):
            return _delivery(arguments)
        if arguments.kind == "payments" and arguments.book and not arguments.dry_run:
            return _table(arguments) or _book_certain(arguments)
        return _bbr(arguments) if arguments.kind == "bbr" else _table(arguments)
    except Unclear as unclear:
        return _refused(arguments, Refused(*_as_problems(unclear.questions, arguments)))
    except Refused as refused:
        return _refused(arguments, refused)


def _delivery(arguments: Namespace) -> int:
    from fjvdesk.core.money import plain
    from fjvdesk.office.payments.answers import read_delivery

    with opened(arguments, write=not arguments.dry_run) as office:
        run = office.read if arguments.dry_run else office.run
        report = run(read_delivery, arguments.path, dry_run=arguments.dry_run)
    say(str(report))
    for problem in report.problems:
        say(str(problem))
    if arguments.dry_run:
        say("Intet er gemt (--dry-run).")
    if arguments.json:
        result = {
            "added": report.added,
            "changed": report.changed,
            "unchanged": report.unchanged,
            "waiting": report.waiting,
            "problems": [{"row": problem.row or 0, "text": problem.message} for problem in report.problems],
            "delivery": report.kind,
            "received": plain(report.received),
        }
        print_json(_NOTHING | result)
    return 0


def _book_certain(arguments: Namespace) -> int:
    from fjvdesk.office.payments import bank

    with opened(arguments, write=True) as office:
        confirmed = office.run(bank.confirm_certain)
    say(bank.summary(confirmed) or "Ingen af bankens linjer er sikre nok til at blive godkendt.")
    return 0


def _bbr(arguments: Namespace) -> int:
    from fjvdesk.office.importing.register.bbr import import_bbr

    return _reported(arguments, lambda books, mode: import_bbr(books, arguments.path, _flag_answers(arguments), mode))


def _flag_answers(arguments: Namespace) -> dict[str, str]:
    """The answers that the flags give, by the questions' keys."""
    answers = {name: vars(arguments)[name.replace("-", "_")] for name in (*_ANSWERS, *_DAYS, "year")}
    answers |= {"from": arguments.first} | {f"read-{number}": read for number, read in arguments.read}
    return {name: str(answer) for name, answer in answers.items() if answer}


def _table(arguments: Namespace) -> int:
    from fjvdesk.exchange.questions import FileAnswers
    from fjvdesk.office.importing import flow
    from fjvdesk.office.importing.next_step import next_step
    from fjvdesk.office.importing.work.job import Rejected

    answers = FileAnswers(_flag_answers(arguments))
    steps: list[str] = []

    def take(books: "Books", mode: "Mode") -> "ImportReport":
        file = flow.open_file(books, flow.ImportRequest(arguments.path, arguments.kind), answers)
        file = flow.with_named_columns(file, dict(arguments.column))
        try:
            report = flow.take_rows(books, file, answers, mode)
        except Rejected as rejected:
            if arguments.rejects:
                flow.save_rejected(file, rejected.report, arguments.rejects)
            raise
        except Refused as refused:
            raise Refused(*refused.problems, *_as_problems(answers.unanswered.values(), arguments)) from None
        if arguments.rejects and report.rejected:
            flow.save_rejected(file, report, arguments.rejects)
        if report.stored and report.brings_something and arguments.kind in ("register", "readings"):
            steps.append(next_step(books, report).text)
        return report

    status = _reported(arguments, take)
    for key, question in answers.asked.items():
        if not answers.to(key) and (status or key not in ("year", "from")):
            say(f"{question.text} {_how_to_answer(key, question)}")
    for step in steps:
        say(f"Næste trin: {step}")
    return status


def _mode(arguments: Namespace) -> "Mode":
    from fjvdesk.office.importing.work.job import Mode

    if arguments.dry_run:
        return Mode.PREVIEW
    return Mode.SOUND if arguments.skip_bad else Mode.ALL


def _reported(arguments: Namespace, take: Callable[["Books", "Mode"], "ImportReport"]) -> int:
    """Runs the import `take` as the flags ask, tells how it went, and returns the exit status."""
    from fjvdesk.office.importing.work.job import Rejected

    mode = _mode(arguments)
    try:
        with opened(arguments, write=not arguments.dry_run) as office:
            run = office.read if arguments.dry_run else office.run
            report = run(take, mode)
    except Rejected as rejected:
        report = rejected.report
        report.added = report.changed = report.readings = 0
        report.additions = []
        report.changes = []
    _tell(report, mode)
    if arguments.json:
        print_json(_as_json(report))
    return 1 if report.rejected and not arguments.skip_bad else 0


def _as_json(report: "ImportReport") -> dict[str, object]:
    return {
        "added": report.added,
        "changed": report.changed,
        "unchanged": report.unchanged,
        "rejected": report.rejected,
        "readings": report.readings,
        "rows": report.tally.rows,
        "taken": report.taken,
        "passed": report.tally.passed,
        "problems": _notes_as_json(report.problems),
        "warnings": _notes_as_json([*report.gaps, *report.warnings]),
        "passed_over": _notes_as_json(report.tally.notes),
    }


def _notes_as_json(notes: Iterable["Note"]) -> list[dict[str, object]]:
    return [{"row": note.row or 0, "text": note.text} for note in notes]


def _refused(arguments: Namespace, refused: Refused) -> int:
    """Tells of a fault in the file as a whole. JSON gives it row 0 unless it has one."""
    is_about_columns = any(problem.field == "columns" for problem in refused.problems)
    say(f"{refused} {_BY_COLUMN}" if is_about_columns else str(refused))
    if arguments.json:
        problems = [{"row": problem.row or 0, "text": str(problem)} for problem in refused.problems]
        print_json(_NOTHING | {"problems": problems})
    return 1


def _tell(report: "ImportReport", mode: "Mode") -> None:
    additions = report.additions if mode == "preview" else []
    listed = [*additions, *report.changes]
    for prefix, notes in (
        ("", listed),
        ("Advarsel: ", [*report.gaps, *report.warnings]),
        ("Sprunget over: ", report.tally.notes),
    ):
        for note in notes[:_SHOWN]:
            say(f"{prefix}{report.placed(note)}")
        if len(notes) > _SHOWN:
            say(f"… og {danish.number(len(notes) - _SHOWN)} mere.")
    for note in report.problems:
        say(str(report.placed(note)))
    if report.unlisted:
        say(f"Yderligere {danish.count(report.unlisted, 'række', 'rækker')} har fejl af samme slags.")
    if report.tally.rows:
        say(report.account())
    if mode == "all" and report.rejected:
        rows = danish.count(report.rejected, "række", "rækker")
        say(f"Intet er indlæst, fordi {rows} har fejl. Ret filen, eller tag de gode rækker med --skip-bad.")
    else:
        say(f"{report.file}: {report.summary()}.{' Intet er gemt (--dry-run).' if mode == 'preview' else ''}")
