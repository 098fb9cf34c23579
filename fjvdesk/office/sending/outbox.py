"""What the office does with letters on their way out: queue, redirect, hold back, record and send again."""

from collections.abc import Collection, Iterable, Sequence

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.core.mail_addresses import mail_addresses
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Document, frozen, thawed
from fjvdesk.office.ledger import dispatches, documents
from fjvdesk.office.sending import account, ways
from fjvdesk.office.sending.ways import Outgoing
from fjvdesk.office.session.books import Books, now, user_name
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.dispatches import UNSENT, Dispatch, DispatchState, Way
from fjvdesk.store.tables.register import Customer

Ids = Collection[int]

NOT_UNDERWAY = (DispatchState.WAITING, DispatchState.UNKNOWN)
"""The states of an unsent letter that the mail's sender is not at work on."""


def letters_of(books: Books, outgoing: Sequence[Outgoing]) -> list[Document]:
    """The letters themselves, in the same order."""
    numbers = [letter.number for letter in outgoing if letter.number]
    issued = {document.number: document for document in documents.load_all(books, numbers)}
    letters = []
    for letter in outgoing:
        if letter.number:
            letters.append(issued[letter.number])
        else:
            letters.append(thawed(Document, books.get(Dispatch, letter.id).letter))
    return letters


def ready_mails(letters: Iterable[Outgoing]) -> list[Outgoing]:
    """Those of the letters that are to be mailed, and that no server can have got."""
    ready = (DispatchState.WAITING, DispatchState.QUEUED)
    return [letter for letter in letters if letter.way == Way.MAIL and letter.state in ready]


def restored_warning(mails: Sequence[Outgoing]) -> str:
    """What the office must hear before these mails go, or "" if none of them may have gone already."""
    count = sum(mail.restored for mail in mails)
    if not count:
        return ""
    return (
        f"Datafilen er gendannet, kopieret eller flyttet, og {danish.count(count, 'mail', 'mails')} "
        "kan være sendt, efter at kopien blev taget."
    )


def queue(books: Books, dispatch_ids: Ids, *, even_restored: bool = False) -> None:
    """Puts the waiting mails among these in the queue. Run `copied.notice` first."""
    if obstacle := account.obstacle(books):
        raise Refused(obstacle)
    mails = ways.going(ways.by_id(books, dispatch_ids), Way.MAIL)
    warning = restored_warning(mails)
    if warning and not even_restored:
        raise Refused(warning)
    dispatches.change(books, [mail.id for mail in mails], DispatchState.QUEUED, note="", restored=False)


def empty_queue(books: Books) -> None:
    """Lets the queued mails wait again."""
    dispatches.change(books, _in_state(books, None, [DispatchState.QUEUED]), DispatchState.WAITING, note="")


def unqueue(books: Books, numbers: Collection[int]) -> None:
    """Lets the documents' queued mails wait again, and those of the collected bills that enclose them."""
    theirs = among(Dispatch.number, dispatches.with_covers(books, numbers))
    queued = books.session.exec(select(Dispatch.id).where(theirs, Dispatch.state == DispatchState.QUEUED)).all()
    if queued:
        dispatches.change(books, queued, DispatchState.WAITING, note="")


def choose_way(books: Books, dispatch_ids: Ids, way: Way | None) -> None:
    """Lets unsent letters wait to go on paper, or with None the way that the customer's details say."""
    idle = _in_state(books, dispatch_ids, NOT_UNDERWAY)
    dispatches.change(books, idle, DispatchState.WAITING, way=way, address="", note="")


def record_gone(books: Books, dispatch_ids: Ids, way: Way, *, as_file: bool = False) -> None:
    """Records that waiting letters have gone that way."""
    state = DispatchState.SAVED if as_file else DispatchState.SENT
    dispatches.change(books, _in_state(books, dispatch_ids, NOT_UNDERWAY), state, way=way, address="", note="")


def record_printed(books: Books, numbers: Collection[int]) -> None:
    """Records that the documents were printed. One that waits to go another way still does: its print is a copy."""
    on_paper = ways.waiting(books, Way.PAPER, numbers)
    record_gone(books, [letter.id for letter in on_paper], Way.PAPER)
    dispatches.record_copies(books, set(numbers) - {letter.number for letter in on_paper if letter.number}, Way.PAPER)


def record_print_file(books: Books, numbers: Collection[int]) -> None:
    """Records that a print file holds the documents. Those that are to go another way than on paper still wait."""
    on_paper = ways.waiting(books, Way.PAPER, dispatches.with_covers(books, numbers))
    record_gone(books, [letter.id for letter in on_paper], Way.PAPER, as_file=True)


def mark_sent(books: Books, dispatch_ids: Ids) -> None:
    """Takes the office's word that the letters have gone. A mail of unknown fate is then recorded as a mail."""
    for dispatch_id in _in_state(books, dispatch_ids, [DispatchState.UNKNOWN]):
        dispatch = books.get(Dispatch, dispatch_id)
        dispatch.state = DispatchState.SENT
        dispatch.note = f"Bekræftet af {user_name()}"
    record_gone(books, dispatch_ids, Way.OTHER)


def withhold(books: Books, dispatch_ids: Ids) -> None:
    idle = _in_state(books, dispatch_ids, NOT_UNDERWAY)
    dispatches.change(books, idle, DispatchState.WITHHELD, way=Way.OTHER, address="", note="")


def send_again(books: Books, dispatch_ids: Ids) -> None:
    """Lets letters wait once more. What the office only marked is taken back; what really went stays on record."""
    for dispatch in books.session.exec(select(Dispatch).where(among(Dispatch.id, dispatch_ids))).all():
        if dispatch.state == DispatchState.UNKNOWN:
            dispatches.change(books, [dispatch.id], DispatchState.WAITING, note="")
        elif dispatch.state not in UNSENT:
            _wait_anew(books, dispatch)
            if dispatch.way == Way.OTHER:
                books.session.delete(dispatch)


def record_refusal(books: Books, dispatch_id: int, address: str, reason: str) -> None:
    """Records that the address takes no mail. The letter then waits for paper, unless the address is mended."""
    dispatches.change(books, [dispatch_id], DispatchState.REFUSED, way=Way.MAIL, address=address, note=reason)
    dispatch = books.get(Dispatch, dispatch_id)
    again = _wait_anew(books, dispatch)
    if again and not _is_usual_address(books, dispatch):  # the customer's own way is not what was asked for
        dispatches.change(books, [again], DispatchState.WAITING, way=Way.PAPER, note=f"Mail til {address} blev afvist")
    books.log(f"Mail til {address} kom ikke frem. {reason}", customer_id=dispatch.customer_id)


def record_bounces(books: Books, dispatch_ids: Ids) -> None:
    """Records that mails which had left have come back as undeliverable."""
    for letter in ways.by_id(books, dispatch_ids):
        if can_bounce(letter):
            record_refusal(books, letter.id, letter.address, "Mailen kom retur")


def can_bounce(letter: Outgoing) -> bool:
    return letter.way == Way.MAIL and letter.state in (DispatchState.SENT, DispatchState.SAVED, DispatchState.UNKNOWN)


def can_be_mailed(letter: Document) -> bool:
    """Whether it is a finished letter to somebody, and not one that must go on paper."""
    is_draft = letter.number is None and not letter.report
    return letter.receiver is not None and not is_draft and letter.kind not in ways.ONLY_ON_PAPER


def usual_address(books: Books, letter: Document) -> str:
    """The e-mail address of the letter's receiver, where the register has it."""
    customer_id = _customer_of(books, letter)
    if customer_id is None or letter.kind in ways.NOT_TO_THE_CUSTOMER:
        return ""
    return books.get(Customer, customer_id).email


def address_one(books: Books, letter: Document, address: str) -> Outgoing:
    """Lets one letter wait as a mail to that address. A letter that is to go as an e-invoice still does."""
    if not can_be_mailed(letter):
        raise Refused(f"{ways.ONLY_ON_PAPER.get(letter.kind, 'Et udkast kan ikke sendes')}.")
    if not mail_addresses(address):
        raise Refused(f"»{address}« er ikke en e-mailadresse.", field="address")
    customer_id = _customer_of(books, letter)
    if customer_id and books.get(Customer, customer_id).anonymised:
        raise Refused("Kunden er anonymiseret, så der kan ikke gemmes en e-mailadresse.")
    unsent = ways.unsent(books, [letter.number]) if letter.number else []
    if any(outgoing.state not in NOT_UNDERWAY for outgoing in unsent):
        raise Refused("Brevet står allerede i kø til mail. Se det under Kørsler › Udbakke.")
    dispatch_id = next((outgoing.id for outgoing in unsent if outgoing.way != Way.EINVOICE), None)
    if dispatch_id is None:
        content = "" if letter.number else frozen(letter)
        dispatch_id = _add_waiting(books, letter.number, content, customer_id)
    dispatches.change(books, [dispatch_id], DispatchState.WAITING, way=Way.MAIL, address=address, note="")
    (outgoing,) = ways.by_id(books, [dispatch_id])
    return outgoing


def queue_one(books: Books, letter: Document, address: str) -> None:
    queue(books, [address_one(books, letter, address).id], even_restored=True)


def _customer_of(books: Books, letter: Document) -> int | None:
    if letter.number:
        return dispatches.customers_of(books, [letter.number])[letter.number]
    customer_number = dict(letter.references).get("Kundenr.")
    return books.session.exec(select(Customer.id).where(Customer.number == customer_number)).first()


def _is_usual_address(books: Books, dispatch: Dispatch) -> bool:
    if dispatch.customer_id is None:
        return False
    customer = books.get(Customer, dispatch.customer_id)
    return customer.electronic and customer.email.casefold() == dispatch.address.casefold()


def _wait_anew(books: Books, dispatch: Dispatch) -> int | None:
    """Lets the dispatch's letter wait, and returns the new dispatch. None if it waits already."""
    if dispatch.number and ways.unsent(books, [dispatch.number]):
        return None
    return _add_waiting(books, dispatch.number, dispatch.letter, dispatch.customer_id)


def _add_waiting(books: Books, number: int | None, letter: str, customer_id: int | None) -> int:
    dispatch = Dispatch(
        number=number,
        letter=letter,
        customer_id=customer_id,
        state=DispatchState.WAITING,
        at=now(),
        user=user_name(),
    )
    return books.add(dispatch).id


def _in_state(books: Books, dispatch_ids: Ids | None, states: Collection[DispatchState]) -> Sequence[int]:
    query = select(Dispatch.id).where(among(Dispatch.id, dispatch_ids), col(Dispatch.state).in_(states))
    return books.session.exec(query).all()
