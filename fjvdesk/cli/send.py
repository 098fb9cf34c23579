"""`send`."""

from argparse import Namespace
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fjvdesk.cli.common import Commands, add_json, command, opened, print_json, say
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused

if TYPE_CHECKING:
    from fjvdesk.office.office import Office
    from fjvdesk.office.sending.ways import Outgoing

_PATIENCE = timedelta(hours=1)  # it waits out the limits per minute and per hour, but not that per day
_PARTLY_DONE = 3


def register(commands: Commands) -> None:
    send = command(commands, "send", "Send de mails, der venter", _send)
    send.add_argument("--eml", type=Path, metavar="MAPPE", help="gem hver mail som en fil i stedet for at sende den")
    send.add_argument("--restored", action="store_true", help="send også mails, der ventede i en gendannet fil")
    add_json(send)


def _send(arguments: Namespace) -> int:
    from fjvdesk.office.sending import delivery, outbox, ways
    from fjvdesk.store.tables.dispatches import UNSENT, DispatchState

    with opened(arguments, write=True) as office:
        office.run(delivery.recover)
        mails = outbox.ready_mails(office.read(ways.unsent))
        warning = outbox.restored_warning(mails)
        files: dict[int, Path] = {}
        fault = ""
        if not mails:
            say("Ingen mails venter.")
        elif arguments.eml:
            if warning:
                say(f"Advarsel: {warning}")
            files = _save(office, mails, arguments.eml)
        elif warning and not arguments.restored:
            raise Refused(f"{warning} Se dem efter under Kørsler › Udbakke, eller send dem alligevel med --restored.")
        else:
            fault = _deliver(office, mails)
        outcomes = office.read(ways.by_id, [mail.id for mail in mails])
        left = office.read(ways.unsent)

    unknown = [letter for letter in left if letter.state == DispatchState.UNKNOWN]
    _report(outcomes, unknown, left)
    if fault:
        say(fault)
    if arguments.json:
        print_json(
            {
                "messages": [_as_json(mail, files.get(mail.id)) for mail in outcomes],
                "unknown": [letter.number for letter in unknown],
                "unsent": {way: sum(letter.way == way for letter in left) for way in ways.WAY_WORDS},
                "error": fault or None,
            }
        )
    return _PARTLY_DONE if fault or any(mail.state in UNSENT for mail in outcomes) else 0


def _report(outcomes: "list[Outgoing]", unknown: "list[Outgoing]", left: "list[Outgoing]") -> None:
    """Tells what went wrong with each mail, and what is still to be done."""
    from fjvdesk.office.sending import ways
    from fjvdesk.store.tables.dispatches import DispatchState

    for mail in outcomes:
        if mail.note and mail.state != DispatchState.QUEUED:
            say(f"{mail.title} til {mail.name}, {mail.address}: {mail.note}")
        if mail.credited_by:
            say(f"Advarsel: {mail.title} nr. {mail.number} til {mail.name}: {mail.about_crediting}.")
    if unknown:
        count = danish.count(len(unknown), "mail", "mails")
        say(f"Det er uvist, om {count} blev sendt. Tag stilling under Kørsler › Udbakke.")
    if rest := ways.summary(letter for letter in left if letter not in unknown):
        say(f"Ikke sendt endnu: {rest}.")


def _save(office: "Office", mails: "list[Outgoing]", folder: Path) -> dict[int, Path]:
    from fjvdesk.office.sending import messages

    paths = office.run(messages.save_as_files, mails, folder)
    say(f"{danish.count(len(paths), 'mail', 'mails')} er gemt i {folder}")
    return {mail.id: path for mail, path in zip(mails, paths, strict=True)}


def _deliver(office: "Office", mails: "list[Outgoing]") -> str:
    """Sends the mails, and returns what stopped it, if anything did."""
    from fjvdesk.office.sending import connecting, delivery, outbox

    connecting.try_logging_in(office)  # so that a wrong password leaves the data file as it was
    office.run(outbox.queue, [mail.id for mail in mails], even_restored=True)
    done = delivery.Delivery(office, patience=_PATIENCE).run()
    say(f"{danish.count(done.sent, 'mail', 'mails')} er sendt.")
    if until := done.paused_until:
        say(f"Døgnets grænse er nået. Resten kan sendes fra {danish.day(until)} kl. {until:%H.%M}.")
    return str(done.fault or "")


def _as_json(mail: "Outgoing", file: Path | None) -> dict[str, Any]:
    return {
        "document": mail.number,
        "to": mail.address,
        "state": mail.state,
        "note": mail.note,
        "file": str(file) if file else None,
    }
