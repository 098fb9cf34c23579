"""`import` and `export`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, command, day, opened, print_json, say, year
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused

if TYPE_CHECKING:
    from fjvdesk.office.books import Books
    from fjvdesk.office.importing.job import Mode, Report

_ANSWERS = {
    "decimal": ("decimaltegnet, hvor tal som 1.234 kan læses på to måder", ("comma", "point")),
    "dates": ("rækkefølgen i datoer som 01/06/2026", ("day-first", "month-first")),
    "zone": ("tidszonen i en fil fra Elvaco", ("danish", "standard", "utc")),
    "midnight": ("om kl. 00:00 på en måneds sidste dag er dagens begyndelse eller udgang", ("start", "end")),
    "unit": ("energiens enhed, hvor filen er uklar", ("Wh", "kWh", "MWh", "MJ", "GJ", "meter")),
    "encoding": ("tegnsættet, hvor filen er uklar, fx cp1252", None),
    "sheet": ("arket i et regneark med flere", None),
    "installation": ("den installation, som en BBR-fil uden BFE-nummer hører til", None),
}
_SHOWN = 200


def register(commands: Commands) -> None:
    taking = command(commands, "import", "Indlæs register, aflæsninger, BBR eller betalinger", _import)
    _add_common(taking, ("register", "readings", "bbr", "payments"), "ændrede arealer gælder fra denne dato")
    taking.add_argument("--dry-run", action="store_true", help="vis resultatet uden at ændre datafilen")
    taking.add_argument("--skip-bad", action="store_true", help="indlæs de gode rækker, selv om andre har fejl")
    taking.add_argument("--rejects", type=Path, metavar="STI", help="gem rækkerne med fejl i denne fil")
    taking.add_argument(
        "--column", type=column, action="append", default=[], metavar="FELT=KOLONNE", help="fx Energi=Tæller 1"
    )
    taking.add_argument("--date", type=day, metavar="DATO", help="datoen for aflæsninger uden en rigtig dato")
    for name, (summary, choices) in _ANSWERS.items():
        taking.add_argument(f"--{name}", choices=choices, help=summary)

    giving = command(commands, "export", "Skriv en liste eller en fil til Betalingsservice", _export)
    kinds = ("register", "readings", "statements", "balances", "journal", "betalingsservice")
    _add_common(giving, kinds, "journalens første dag")
    giving.add_argument("--to", dest="last", type=day, metavar="DATO", help="journalens sidste dag")
    giving.add_argument("--due", type=day, metavar="DATO", help="forfaldsdagen, der skal opkræves")
    giving.add_argument("--again", action="store_true", help="tag også det med, der er skrevet ud før")
    giving.add_argument("--all", dest="everyone", action="store_true", help="opkræv også kunder uden aftale")
    giving.add_argument("--test", action="store_true", help="skriv en prøveleverance til Betalingsservice")


def _add_common(parser: ArgumentParser, kinds: tuple[str, ...], first: str) -> None:
    parser.add_argument("kind", choices=kinds)
    parser.add_argument("path", type=Path, metavar="STI")
    parser.add_argument("--year", type=year, metavar="ÅR", help="varmeåret")
    parser.add_argument("--from", dest="first", type=day, metavar="DATO", help=first)
    parser.add_argument("--json", action="store_true", help="skriv resultatet som JSON")


def column(text: str) -> tuple[str, str]:
    field, title = text.split("=", 1)
    return field, title


def _import(arguments: Namespace) -> int | None:
    if arguments.kind == "payments":
        from fjvdesk.cli.payments import import_payments

        return import_payments(arguments)
    if arguments.kind == "bbr":
        from fjvdesk.office.importing.bbr import import_bbr

        return _reported(arguments, lambda books, mode: import_bbr(books, arguments.path, _given(arguments), mode))
    return import_table_file(arguments)


def _given(arguments: Namespace) -> dict[str, str]:
    answers = {name: getattr(arguments, name) for name in (*_ANSWERS, "date", "year")} | {"from": arguments.first}
    return {name: str(answer) for name, answer in answers.items() if answer}


def import_table_file(arguments: Namespace) -> int:
    from fjvdesk.exchange.questions import Answers
    from fjvdesk.office.importing import flow
    from fjvdesk.office.importing.job import Rejected

    def take(books: "Books", mode: "Mode") -> "Report":
        answers = Answers(_given(arguments))
        file = flow.open_file(books, flow.Request(arguments.path, arguments.kind), answers)
        file = flow.with_named_columns(file, dict(arguments.column))
        try:
            report = flow.take_rows(books, file, answers, mode)
        except Rejected as rejected:
            if arguments.rejects:
                flow.save_rejected(file, rejected.report, arguments.rejects)
            raise
        if arguments.rejects and report.rejected:
            flow.save_rejected(file, report, arguments.rejects)
        return report

    return _reported(arguments, take)


def _reported(arguments: Namespace, take: Callable[["Books", "Mode"], "Report"]) -> int:
    from fjvdesk.exchange.questions import Unclear
    from fjvdesk.office.importing.job import Rejected

    mode: Mode = "preview" if arguments.dry_run else "sound" if arguments.skip_bad else "all"
    try:
        with opened(arguments, write=not arguments.dry_run) as office:
            report = (office.read if arguments.dry_run else office.run)(take, mode)
    except Rejected as rejected:
        report = rejected.report
        report.added = report.changed = 0
        report.additions, report.changes = [], []
    except Unclear as unclear:
        question = unclear.question
        choices = [f"--{question.key} {key} ({text})" for key, text in question.choices.items()]
        how = danish.listing(choices if 0 < len(choices) < 9 else [f"--{question.key}"], "eller")
        return _refused(arguments, Refused(Problem(f"{question.text} Svar med {how}.", arguments.path.name)))
    except Refused as refused:
        return _refused(arguments, refused)
    _tell(report, mode)
    if arguments.json:
        counts = {key: getattr(report, key) for key in ("added", "changed", "unchanged", "rejected")}
        print_json(
            counts | {key: [each._asdict() for each in getattr(report, key)] for key in ("problems", "warnings")}
        )
    return int(bool(report.rejected) and not arguments.skip_bad)


def _refused(arguments: Namespace, refused: Refused) -> int:
    """A fault in the file as a whole. JSON gives it row 0 unless it has one."""
    hint = " Det gør du med --column FELT=KOLONNE." if refused.problems[0].field == "columns" else ""
    say(f"{refused}{hint}")
    if arguments.json:
        problems = [{"row": each.row or 0, "text": str(each)} for each in refused.problems]
        print_json({"added": 0, "changed": 0, "unchanged": 0, "rejected": 0, "problems": problems, "warnings": []})
    return 1


def _tell(report: "Report", mode: "Mode") -> None:
    listed = [*(report.additions if mode == "preview" else ()), *report.changes]
    for prefix, notes in (("", listed), ("Advarsel: ", report.warnings)):
        for note in notes[:_SHOWN]:
            say(f"{prefix}{report.placed(note)}")
        if len(notes) > _SHOWN:
            say(f"… og {danish.number(len(notes) - _SHOWN)} mere.")
    for note in report.problems:
        say(str(report.placed(note)))
    if report.unlisted:
        say(f"Yderligere {danish.count(report.unlisted, 'række', 'rækker')} har fejl af samme slags.")
    if mode == "all" and report.rejected:
        rows = danish.count(report.rejected, "række", "rækker")
        say(f"Intet er indlæst, fordi {rows} har fejl. Ret filen, eller tag de gode rækker med --skip-bad.")
    else:
        say(f"{report.file}: {report.summary()}.{' Intet er gemt (--dry-run).' if mode == 'preview' else ''}")


def _export(arguments: Namespace) -> int | None:
    from fjvdesk.office.importing.exports import EXPORTS

    if arguments.path.exists() and arguments.file.exists() and arguments.path.samefile(arguments.file):
        raise Refused(Problem("Det er selve datafilen. Vælg et andet navn.", str(arguments.path)))
    if arguments.kind not in EXPORTS:
        from fjvdesk.cli.payments import export_payments

        return export_payments(arguments)
    with opened(arguments, write=False) as office:
        count = office.read(EXPORTS[arguments.kind], arguments.path, arguments.year)
    say(f"{arguments.path}: {danish.count(count, 'række', 'rækker')}.")
    if arguments.json:
        print_json({"path": str(arguments.path), "rows": count})
    return 0
