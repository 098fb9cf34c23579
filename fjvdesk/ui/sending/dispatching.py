"""Sends waiting letters off, each of the three ways, and records it."""

from collections.abc import Callable, Sequence
from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.letters.model.document import Document
from fjvdesk.office.office import Office
from fjvdesk.office.output import printing
from fjvdesk.office.output.settings import is_duplex
from fjvdesk.office.sending import copied, messages, outbox, ways
from fjvdesk.office.sending.ways import Outgoing
from fjvdesk.store.tables.dispatches import Way
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.postman import postman_of
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.printer import print_letters

Letters = Sequence[Outgoing]
Then = Callable[[], object]


def send_mails(desk: Desk, mails: Letters, then: Then = lambda: None) -> None:
    """Queues the mails, and has the queue sent in the background."""

    def send() -> None:
        desk.run(outbox.queue, [mail.id for mail in mails], even_restored=True)
        postman_of(desk).start()
        then()

    _unless_sent_before(desk, mails, "Send alligevel", send)


def save_mails(desk: Desk, mails: Letters, then: Then = lambda: None) -> None:
    def save() -> None:
        folder = files.ask_folder(desk.window, "Vælg en mappe til mailfilerne")
        if folder is None:
            return
        paths = desk.work("Skriver mailfiler", lambda office: office.run(messages.save_as_files, mails, folder))
        count = danish.count(len(paths), "mail", "mails")
        desk.say(f"{count} er gemt i {folder}. Åbn dem i jeres mailprogram, og send dem derfra.")
        then()

    _unless_sent_before(desk, mails, "Gem alligevel", save)


def print_on_paper(desk: Desk, outgoing: Letters) -> None:
    pile = desk.work("Henter brevene", lambda office: _pile(office, outgoing), changes=False)

    def record(printed: list[Document]) -> None:
        came_out = {id(letter) for letter in printed}  # not every letter has a number to be known by
        dispatch_ids = [dispatch_id for dispatch_id, letter in pile.items() if id(letter) in came_out]
        desk.run(outbox.record_gone, dispatch_ids, Way.PAPER)

    print_letters(desk, list(pile.values()), printed=record)


def save_print_file(desk: Desk, outgoing: Letters) -> None:
    def write(office: Office, path: Path) -> None:
        pile = _pile(office, outgoing)
        printing.write_print_file(pile.values(), len(pile), path, office.progress, duplex=office.read(is_duplex))
        office.run(outbox.record_gone, pile.keys(), Way.PAPER, as_file=True)

    if path := files.ask_save(desk.window, "Gem printfil", f"Printfil {desk.today}.pdf", files.PDF):
        desk.work("Samler printfilen", lambda office: write(office, path))
        desk.say(f"{danish.count(len(outgoing), 'brev', 'breve')} er gemt i {path}")


def _unless_sent_before(desk: Desk, mails: Letters, verb: str, go_on: Then) -> None:
    """Goes on at once, but asks first in a restored file, where the mails may have gone already."""
    desk.office.run(copied.notice)
    warning = outbox.restored_warning(desk.read(ways.by_id, [mail.id for mail in mails]))
    if not warning:
        go_on()
        return
    desk.mailed.emit()
    advice = "Kunderne kan få dem to gange. Ved du, at de er sendt, så vælg dem i listen, og markér dem som sendt."
    confirm(desk.window, f"{warning}\n\n{advice}", verb, go_on)


def _pile(office: Office, outgoing: Letters) -> dict[int, Document]:
    """The letters by their dispatches, in the order of their addresses."""
    letters = office.read(outbox.letters_of, outgoing)
    pairs = zip((letter.id for letter in outgoing), letters, strict=True)
    return dict(sorted(pairs, key=lambda pair: _town_first(pair[1])))


def _town_first(letter: Document) -> list[str]:
    lines = letter.receiver.address if letter.receiver else ()
    return [danish.sort_key(line) for line in reversed(lines)]
