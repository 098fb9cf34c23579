"""The list of letters on their way out, and what can be done with the selected ones."""

from collections.abc import Callable

from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.sending import outbox
from fjvdesk.office.sending.ways import Outgoing
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.dispatches import UNSENT, DispatchState, Way
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import MARK_OF_TONE, Mark
from fjvdesk.ui.theme import Tone
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.table import Column, Table

_TO_GO = {Way.MAIL: "Skal på mail", Way.EINVOICE: "Skal som e-faktura", Way.PAPER: "Skal udskrives"}
_UNKNOWN = "Spørg kunden, eller se efter hos jeres mailudbyder. Vælg så »Send igen« eller »Markér som sendt«"

Operation = Callable[[Books, list[int]], None]


def letter_table() -> Table[Outgoing]:
    columns: list[Column[Outgoing]] = [
        Column("Nr.", lambda letter: letter.number),
        Column("Brev", lambda letter: letter.title, stretch=True),
        Column("Kunde", lambda letter: letter.name, stretch=True),
        Column("Forsendelse", _standing, marked=True),
        Column("Tidspunkt", lambda letter: letter.at if _has_happened(letter) else None),
    ]
    table = Table("Breve", columns, key=lambda letter: letter.id, several=True)
    table.model.tone = _tone
    table.model.mark = _mark
    return table


def troubled_first(letter: Outgoing) -> int:
    return {"bad": 0, "warning": 1}.get(_tone(letter) or "", 2)


def explanation(letter: Outgoing) -> str:
    """All that is known of how the letter goes or went."""
    where = f"{_standing(letter)} til {letter.address}" if letter.address else _standing(letter)
    if _has_happened(letter):
        where += f" {danish.day(letter.at)} kl. {letter.at:%H.%M}"
    sentences = [where, letter.note.removesuffix(".")]
    if letter.state == DispatchState.UNKNOWN:
        sentences.append(_UNKNOWN)
    if letter.state == DispatchState.WAITING and letter.restored:
        sentences.append("Datafilen er gendannet eller kopieret, så brevet kan være sendt allerede")
    sentences.append(letter.about_crediting)
    return f"{joined('. ', *sentences)}."


def selection_menu(desk: Desk, table: Table[Outgoing]) -> MenuButton:
    def item(text: str, operation: Operation, applies: Callable[[Outgoing], bool], question: str = "") -> MenuItem:
        def chosen() -> list[int]:
            return [letter.id for letter in table.selected if applies(letter)]

        def run() -> None:
            dispatch_ids = chosen()
            if question:
                confirm(table, question, text.removesuffix(" …"), lambda: desk.run(operation, dispatch_ids))
            else:
                desk.run(operation, dispatch_ids)

        return MenuItem(text, run, when=chosen)

    bounce = "Brevet og kundens næste breve går til udskrift, indtil e-mailadressen er rettet eller virker igen."
    items = [
        item("Send på papir i stedet", _to_paper, lambda letter: _is_idle(letter) and letter.way != Way.PAPER),
        item("Send, som kunden plejer at få breve", _to_usual_way, lambda letter: _waits(letter) and letter.chosen),
        item("Markér som sendt", outbox.mark_sent, _is_idle),
        item("Send ikke", outbox.withhold, _is_idle),
        item("Send igen", outbox.send_again, _can_go_again),
        item("Mailen kom retur …", outbox.record_bounces, outbox.can_bounce, bounce),
    ]
    return MenuButton("De &valgte breve", items)


def _to_paper(books: Books, dispatch_ids: list[int]) -> None:
    outbox.choose_way(books, dispatch_ids, Way.PAPER)


def _to_usual_way(books: Books, dispatch_ids: list[int]) -> None:
    outbox.choose_way(books, dispatch_ids, None)


def _waits(letter: Outgoing) -> bool:
    return letter.state == DispatchState.WAITING


def _has_happened(letter: Outgoing) -> bool:
    return letter.state not in (DispatchState.WAITING, DispatchState.QUEUED)


def _is_idle(letter: Outgoing) -> bool:
    return letter.state in outbox.NOT_UNDERWAY


def _can_go_again(letter: Outgoing) -> bool:
    return letter.state == DispatchState.UNKNOWN or letter.state not in UNSENT


def _standing(letter: Outgoing) -> str:
    return _TO_GO[letter.way] if _waits(letter) else dispatches.state_in_words(letter.state, letter.way)


def _mark(letter: Outgoing) -> Mark:
    if tone := _tone(letter):
        return MARK_OF_TONE[tone]
    if letter.state == DispatchState.WITHHELD:
        return Mark.OFF
    if letter.state not in UNSENT:
        return Mark.DONE
    return Mark.OPEN if _waits(letter) else Mark.WAITING


def _tone(letter: Outgoing) -> Tone | None:
    if letter.state in (DispatchState.UNKNOWN, DispatchState.REFUSED):
        return "bad"
    if _waits(letter) and (letter.note or letter.restored or letter.credited_by):
        return "warning"
    return None
