"""The bank's lines that wait: booking each, or closing it, once its suggestion is confirmed."""

from collections.abc import Collection, Sequence
from datetime import date

from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import counted
from fjvdesk.office.ledger import accounts
from fjvdesk.office.payments import booking
from fjvdesk.office.payments.bank_lines import links
from fjvdesk.office.payments.bank_lines.suggesting import BankStep, Suggestion, suggestions
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import BankLine, BankLineState
from fjvdesk.store.tables.register import Customer

__all__ = ["BankStep", "Suggestion", "suggestions"]

_HANDLED: dict[str, str] = {
    BankLineState.BOOKED: "Bogført",
    BankLineState.SET_ASIDE: "Lagt til side",
    BankLineState.REPEAT: "Gentagelse af en anden linje",
}


def handled(books: Books) -> list[Suggestion]:
    """The lines that no longer wait, newest first."""
    query = select(BankLine, Customer.number, Customer.name).outerjoin(Customer)
    query = query.where(BankLine.state != BankLineState.WAITING).order_by(col(BankLine.day).desc())
    lines = []
    for line, number, name in books.session.exec(query):
        customer = f"{number} {name}" if line.customer_id else ""
        why = _HANDLED[line.state]
        lines.append(Suggestion(line, BankStep.NONE, why, customer_id=line.customer_id, customer=customer))
    return lines


def waiting_count(books: Books) -> int:
    return books.session.exec(select(func.count()).where(BankLine.state == BankLineState.WAITING)).one()


def unbooked_until(books: Books, day: date) -> list[BankLine]:
    """The waiting lines up to that day that the accounts may lack: payments, and the bank's reversals of them."""
    lines = []
    for suggestion in suggestions(books):
        is_accounted_for = suggestion.step in (BankStep.LINK, BankStep.REPEAT, BankStep.SET_ASIDE)
        if suggestion.line.day <= day and not is_accounted_for:
            lines.append(suggestion.line)
    return lines


def summary(chosen: Collection[Suggestion]) -> str:
    amounts = [suggestion.line.amount for suggestion in chosen if suggestion.step == BankStep.BOOK]
    others = sum(suggestion.step not in (BankStep.BOOK, BankStep.NONE) for suggestion in chosen)
    count = danish.count(len(amounts), "indbetaling", "indbetalinger")
    sentences = []
    if amounts:
        sentences.append(f"{count} på i alt {danish.kroner(total(amounts))} bogføres.")
    if others:
        sentences.append(f"{danish.count(others, 'linje', 'linjer')} afsluttes uden at blive bogført.")
    return " ".join(sentences)


def confirm(books: Books, chosen: Sequence[Suggestion]) -> None:
    """Does what the suggestions say. It refuses to book a line that has since turned out to be accounted for."""
    doubtful = {suggestion.line.id for suggestion in suggestions(books) if suggestion.may_count_twice}
    for suggestion in counted(chosen, "Bogfører", books.progress, 50):
        line = _waiting(books, suggestion.line.id)
        if suggestion.step == BankStep.BOOK and suggestion.customer_id:
            if line.id in doubtful:
                raise Refused("Forslagene har ændret sig, siden listen blev vist. Se den igennem, og prøv igen.")
            _book(books, line, suggestion.customer_id, suggestion.document)
        elif suggestion.step == BankStep.LINK:
            links.link(books, line, [books.get(Entry, entry_id) for entry_id in suggestion.entry_ids])
        elif suggestion.step == BankStep.REPEAT:
            line.state = BankLineState.REPEAT
        elif suggestion.step == BankStep.SET_ASIDE:
            line.state = BankLineState.SET_ASIDE
            line.customer_id = suggestion.customer_id


def confirm_certain(books: Books) -> list[Suggestion]:
    """Confirms every certain suggestion, and returns them."""
    certain = [suggestion for suggestion in suggestions(books) if suggestion.certain]
    confirm(books, certain)
    return certain


def book(books: Books, line_id: int, customer_id: int, document: int | None = None, *, separate: bool = False) -> None:
    """Books a line on the customer that the office has chosen.

    A sum or a part whose other side is on file is refused, unless the office says that it is a `separate` payment.
    """
    line = _waiting(books, line_id)
    suggestion = next(suggestion for suggestion in suggestions(books) if suggestion.line.id == line_id)
    if suggestion.in_a_sum and not separate:
        raise Refused(f"Pengene ville blive bogført to gange. {suggestion.why}.", field="separate")
    _book(books, line, customer_id, document)
    line.separate = suggestion.in_a_sum


def _book(books: Books, line: BankLine, customer_id: int, document: int | None) -> None:
    source = accounts.EntrySource(accounts.SourceKind.BANK_LINE, line.id)
    try:
        entry = booking.book_payment(
            books, customer_id, line.amount, line.day, document=document, voucher=f"Bank {line.id}", source=source
        )
    except Refused as refused:
        raise refused.at(f"{danish.day(line.day)}, {danish.kroner(line.amount)}") from None
    links.tie(books, line, [entry])


def set_aside(books: Books, line_ids: Collection[int]) -> None:
    """For money that is no customer's payment."""
    for line_id in line_ids:
        _waiting(books, line_id).state = BankLineState.SET_ASIDE


def take_back(books: Books, line_ids: Collection[int]) -> None:
    """Puts lines back on the waiting list. One that has booked a payment needs that reversed instead."""
    for line_id in line_ids:
        line = books.get(BankLine, line_id)
        if links.has_booked(books, line):
            raise Refused("Linjen er bogført. Tilbagefør indbetalingen på kundens konto, så kommer den på listen igen.")
        links.loosen(books, line)


def _waiting(books: Books, line_id: int) -> BankLine:
    line = books.get(BankLine, line_id)
    if line.state != BankLineState.WAITING:
        raise Refused("Linjen er allerede behandlet.")
    return line
