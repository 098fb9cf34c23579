"""`export`: a list as CSV or XLSX, or the collections for Betalingsservice."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, command, day, opened, print_json, say, year
from fjvdesk.cli.einvoices import export_einvoices
from fjvdesk.core import danish
from fjvdesk.core.money import plain
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Problem, Refused

if TYPE_CHECKING:
    from fjvdesk.office.session.books import Books

_KINDS = {
    "register": ("year",),
    "readings": ("year",),
    "meters": (),
    "statements": ("year",),
    "template": ("year",),
    "balances": ("to",),
    "members": ("to", "owners"),
    "use": ("customer", "from", "to"),
    "journal": ("year", "from", "to", "profile", "voucher", "details"),
    "accrual": ("year", "profile", "voucher", "details"),
    "audit": ("year",),
    "figures": ("year",),
    "billed-use": ("year",),
    "einvoices": ("format", "document"),
    "payouts": ("list",),
    "betalingsservice": ("due", "again", "all", "test"),
}
"""Each kind of export, with the flags that it heeds."""

_OF_A_YEAR = ("accrual", "audit", "figures", "billed-use")
_BY_FLAG = {"again": "Den kan også gemmes igen med --again.", "everyone": "For denne fil alene er --all nok."}


def register(commands: Commands) -> None:
    export = command(commands, "export", "Skriv en liste eller en fil til Betalingsservice", _export)
    export.add_argument("kind", choices=_KINDS, help="hvad der skal skrives")
    export.add_argument("path", type=Path, metavar="STI", help="filen; en liste ender på .csv eller .xlsx")
    export.add_argument("--year", type=year, metavar="ÅR", help="varmeåret")
    export.add_argument("--from", type=day, metavar="DATO", help="periodens første dag")
    export.add_argument("--to", type=day, metavar="DATO", help="periodens sidste dag, eller listens dato")
    export.add_argument("--profile", metavar="PROFIL", help="uniconta, dinero, e-conomic eller business-central")
    export.add_argument("--voucher", type=int, metavar="NR", help="det første bilagsnummer, med en profil")
    export.add_argument("--details", type=Path, metavar="FIL", help="skriv også posteringerne bag hvert bilag")
    export.add_argument("--due", type=day, metavar="DATO", help="forfaldsdagen, der skal opkræves")
    export.add_argument("--again", action="store_true", help="skriv en kopi af dagens seneste leverance")
    export.add_argument("--all", action="store_true", help="opkræv også kunder uden aftale")
    export.add_argument("--test", action="store_true", help="skriv en testleverance til Betalingsservice")
    export.add_argument("--format", choices=("peppol", "oioubl"), help="e-fakturaernes format; ellers kundens")
    export.add_argument(
        "--document", type=int, action="append", metavar="NR", help="dette dokuments e-faktura, også om den er gemt før"
    )
    export.add_argument("--list", type=int, metavar="NR", help="udbetalingslistens nummer; ellers den seneste")
    export.add_argument("--owners", action="store_true", help="udelad lejerne på medlemslisten")
    export.add_argument("--customer", metavar="KUNDENR", help="kunden, hvis aflæsninger skal udleveres")
    add_json(export)


def _export(arguments: Namespace) -> int:
    kind = arguments.kind
    path = arguments.path
    if path.exists() and arguments.file.exists() and path.samefile(arguments.file):
        raise Refused(Problem("Det er selve datafilen. Vælg et andet navn.", str(path)))
    _warn_of_idle_flags(arguments)
    if kind == "einvoices":
        return export_einvoices(arguments)
    if kind == "journal" or kind in _OF_A_YEAR:
        return _bookkeeping(arguments)
    if kind == "use" and not arguments.customer:
        say("Angiv kunden med --customer KUNDENR.")
        return 2
    if kind == "betalingsservice":
        return _collections(arguments)
    with opened(arguments, write=False) as office:
        rows = office.read(_write_list, arguments)
    say(f"{danish.count(rows, 'række', 'rækker')} er skrevet i {path}")
    if arguments.json:
        print_json({"rows": rows, "path": str(path)})
    return 0


def _warn_of_idle_flags(arguments: Namespace) -> None:
    heeded = _KINDS[arguments.kind]
    all_flags = set[str]().union(*_KINDS.values())
    for flag in sorted(all_flags.difference(heeded)):
        if vars(arguments)[flag]:
            listing = danish.listing([f"--{name}" for name in heeded])
            used = f", som kun bruger {listing}" if heeded else ""
            say(f"Advarsel: --{flag} har ingen virkning på {arguments.kind}{used}.")


def _write_list(books: "Books", arguments: Namespace) -> int:
    from fjvdesk.office.correspondence import members, own_readings
    from fjvdesk.office.importing.register.exports import EXPORTS
    from fjvdesk.office.meters.listing import export_meters
    from fjvdesk.office.payments.overview import write_balances
    from fjvdesk.office.payments.payouts import write_numbered_list

    if arguments.kind == "meters":
        return export_meters(books, arguments.path)
    if arguments.kind == "members":
        return members.write_members(books, arguments.path, arguments.to, tenants=not arguments.owners)
    if arguments.kind == "use":
        customer_id = own_readings.customer_numbered(books, arguments.customer)
        days = Period.of(vars(arguments)["from"], arguments.to)
        return own_readings.write_own_readings(books, arguments.path, customer_id, days)
    if arguments.kind == "payouts":
        return write_numbered_list(books, arguments.list, arguments.path)
    if arguments.kind == "balances":
        return write_balances(books, arguments.path, arguments.to)
    return EXPORTS[arguments.kind](books, arguments.path, arguments.year)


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
            count = copy.count
            amount = copy.amount
            warnings = [f"Filen er en kopi af leverance {copy.number}. Send den kun, hvis den første ikke er sendt."]
        else:
            run = office.read if arguments.test else office.run
            try:
                plan = run(
                    sending.write_delivery, arguments.due, arguments.path, everyone=arguments.all, test=arguments.test
                )
            except Refused as refused:
                hint = _BY_FLAG.get(refused.problems[0].field)
                hints = [hint] if hint else []
                raise Refused(*refused.problems, *hints) from None
            count = len(plan.collected)
            amount = plan.amount
            warnings = [*plan.remarks, *plan.warnings]
            say(f"{plan} er skrevet i {arguments.path}{' som test' if arguments.test else ''}")
    for warning in warnings:
        say(warning)
    if arguments.json:
        print_json({"rows": count, "total": plain(amount), "path": str(arguments.path), "warnings": warnings})
    return 0


def _bookkeeping(arguments: Namespace) -> int:
    from fjvdesk.cli.bookkeeping import WRITERS

    if arguments.kind in _OF_A_YEAR and arguments.year is None:
        say("Angiv varmeåret med --year ÅR.")
        return 2
    with opened(arguments, write=False) as office:
        written = office.read(WRITERS[arguments.kind], arguments)
    say(f"{written.what} er skrevet i {arguments.path}")
    for warning in written.warnings:
        say(f"Advarsel: {warning}")
    if arguments.json:
        warnings = {"warnings": written.warnings} if written.warnings else {}
        print_json({**written.result, "path": str(arguments.path), **warnings})
    return 0
