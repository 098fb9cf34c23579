"""`import … payments`, and `export … balances`, `journal` and `betalingsservice`."""

from argparse import Namespace
from typing import TYPE_CHECKING

from fjvdesk.cli.common import opened, print_json, say
from fjvdesk.core import danish
from fjvdesk.core.money import plain
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused

if TYPE_CHECKING:
    from fjvdesk.office.books import Books


def import_payments(arguments: Namespace) -> int:
    """A delivery from Betalingsservice is known by its content. Anything else is read as the bank's statement."""
    from fjvdesk.exchange.betalingsservice.read import is_delivery
    from fjvdesk.office.payments.answers import read_delivery

    if not is_delivery(arguments.path):
        from fjvdesk.cli.exchange import import_table_file

        return import_table_file(arguments)
    with opened(arguments, write=not arguments.dry_run) as office:
        try:
            report = (office.read if arguments.dry_run else office.run)(
                read_delivery, arguments.path, dry_run=arguments.dry_run
            )
        except Refused as refused:
            if arguments.json:
                problems = [{"row": each.row, "text": each.message} for each in refused.problems]
                print_json({"added": 0, "changed": 0, "unchanged": 0, "problems": problems})
            raise
    say("\n".join([str(report), *map(str, report.problems), *["Intet er gemt (--dry-run)."] * arguments.dry_run]))
    if arguments.json:
        counts = {name: getattr(report, name) for name in ("added", "changed", "unchanged", "waiting")}
        problems = [{"row": each.row, "text": each.message} for each in report.problems]
        print_json({**counts, "problems": problems, "delivery": report.kind, "received": plain(report.received)})
    return 0


def export_payments(arguments: Namespace) -> int:
    if arguments.kind == "betalingsservice":
        return _collections(arguments)
    from fjvdesk.office.payments.journal import write_journal
    from fjvdesk.office.payments.overview import write_balances

    with opened(arguments, write=False) as office:
        if arguments.kind == "balances":
            rows = office.read(write_balances, arguments.path, arguments.last)
        else:
            rows = office.read(write_journal, arguments.path, office.read(_period, arguments))
    say(f"{danish.count(rows, 'række', 'rækker')} er skrevet i {arguments.path}")
    if arguments.json:
        print_json({"rows": rows, "path": str(arguments.path)})
    return 0


def _period(books: "Books", arguments: Namespace) -> Period:
    whole = books.tariff.year(arguments.year) if arguments.year else Period()
    return Period(arguments.first or whole.first, arguments.last or whole.last)


def _collections(arguments: Namespace) -> int:
    from fjvdesk.office.payments import collecting, sending

    if arguments.due is None:
        say("Angiv forfaldsdagen med --due ÅÅÅÅ-MM-DD.")
        return 2
    with opened(arguments, write=not (arguments.again or arguments.test)) as office:
        if arguments.again:
            if not (earlier := office.read(collecting.sent, arguments.due)):
                raise Refused(f"Der er ikke skrevet nogen leverance til {danish.day(arguments.due)}. Udelad --again.")
            copy = office.read(sending.write_copy, earlier[-1].id, arguments.path)
            count, amount = copy.count, copy.amount
            warnings = [f"Filen er en kopi af leverance {copy.number}. Send den kun, hvis den første ikke er sendt."]
        else:
            run = office.read if arguments.test else office.run
            plan = run(
                sending.write_delivery, arguments.due, arguments.path, everyone=arguments.everyone, test=arguments.test
            )
            count, amount, warnings = len(plan.collected), plan.amount, [*plan.remarks, *plan.warnings]
            say(f"{plan} er skrevet i {arguments.path}{' som test' if arguments.test else ''}")
    for warning in warnings:
        say(warning)
    if arguments.json:
        print_json({"rows": count, "total": plain(amount), "path": str(arguments.path), "warnings": warnings})
    return 0
