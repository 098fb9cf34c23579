"""Sends the queue, one mail at a time, so that no mail goes twice whenever the work is cut off.

A mail is recorded as being sent before its first byte goes, and as sent once the server has answered. One that is found
in between has an unknown fate, and waits for the office's decision.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from threading import Event

from sqlalchemy import update
from sqlmodel import col, func, select

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mail_message import Mail, as_bytes
from fjvdesk.exchange.smtp import AddressRefused, Connection, FateUnknown, PutOff, Unreachable
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.office import Office
from fjvdesk.office.sending import connecting, copied, messages, outbox, throttle, ways
from fjvdesk.office.sending.account import MailAccount, obstacle
from fjvdesk.office.sending.ways import Outgoing
from fjvdesk.office.session.books import Books, now
from fjvdesk.store.tables.dispatches import Dispatch, DispatchState, Way

_MISHAPS_IN_A_ROW = 3  # then the fault is the server's or the account's, and not the mails'
_LONGEST_NAP = timedelta(seconds=20)  # the limits may be changed meanwhile
_RECORDING_TRIES = 5


@dataclass
class Round:
    """How one sending of the queue is going. Another thread may read it."""

    sent: int = 0
    refused: int = 0
    unknown: int = 0
    put_off: int = 0  # not taken by the server, and waiting again
    queued: int = 0
    paused_until: datetime | None = None
    fault: Refused | None = None  # what stopped it


@dataclass
class _Turn:
    account: MailAccount
    queued: int
    outgoing: Outgoing | None = None
    pause: timedelta = timedelta(0)
    mail: Mail | None = None  # none during a pause, and for a letter whose customer no longer gets mail


class Delivery:
    """One sending of the queue. Only the holder of the file's write lock may run one, and only one at a time."""

    def __init__(self, office: Office, *, patience: timedelta = timedelta.max) -> None:
        """It ends, with the rest still queued, where a limit would make it wait longer than `patience`."""
        self.office = office
        self.round = Round()
        self.stopping = Event()
        self._patience = patience
        self._connection: Connection | None = None
        self._mishaps = 0

    def run(self) -> Round:
        try:
            self.office.run(recover)
            while not self.stopping.is_set() and self._take_a_step():
                pass
        except Refused as refused:
            self.round.fault = refused
            self._record(lambda books: _note_on_queue(books, str(self.round.fault)))
        finally:
            self._hang_up()
        self.round.queued = self.office.read(_count_queued)
        return self.round

    def _take_a_step(self) -> bool:
        """Sends a mail or waits a while. Returns whether there is more to do."""
        turn = self.office.read(_next_turn)
        self.round.queued = turn.queued
        self.round.paused_until = now() + turn.pause if turn.pause else None
        if turn.outgoing is None or turn.pause > self._patience:
            return False
        self.office.progress("Sender mail", self.round.sent, self.round.sent + turn.queued)
        if turn.pause:
            self._hang_up()
            self.stopping.wait(min(turn.pause, _LONGEST_NAP).total_seconds())
        elif turn.mail is None:
            self._settle(turn.outgoing, DispatchState.WAITING, "")
        else:
            self._send(turn.outgoing, turn.mail, turn.account)
        return True

    def _send(self, outgoing: Outgoing, mail: Mail, account: MailAccount) -> None:
        message = as_bytes(mail)
        connection = self._connect(account)
        try:
            left_out = connection.address(mail.receivers)
            if not self._claim(outgoing):
                return
            connection.hand_over(message)
        except AddressRefused as refused:
            reason = str(refused)
            self._record(lambda books: outbox.record_refusal(books, outgoing.id, outgoing.address, reason))
            self.round.refused += 1
        except FateUnknown as lost:
            self._settle(outgoing, DispatchState.UNKNOWN, str(lost))
            self.round.unknown += 1
            self._after_mishap(lost)
        except PutOff as put_off:
            self._settle(outgoing, DispatchState.WAITING, str(put_off))
            self.round.put_off += 1
            self._after_mishap(put_off)
        except Unreachable as lost:
            self._settle(outgoing, DispatchState.QUEUED, "")
            self._after_mishap(lost)
        else:
            self._settle(outgoing, DispatchState.SENT, f"{', '.join(left_out)} blev afvist" if left_out else "")
            self.round.sent += 1
            self._mishaps = 0

    def _claim(self, outgoing: Outgoing) -> bool:
        """Records that the mail is being sent, unless the office has taken it out of the queue meanwhile."""
        handed_over = self.office.run(_begin_sending, outgoing)
        if handed_over:
            copied.write_beside(self.office.path, handed_over)
        return bool(handed_over)

    def _settle(self, outgoing: Outgoing, state: DispatchState, note: str) -> None:
        self._record(lambda books: _end_sending(books, outgoing, state, note))

    def _record(self, operation: Callable[[Books], None]) -> None:
        """Stores what has happened, and tries again if other work holds the file. It cannot be made to unhappen."""
        for _ in range(_RECORDING_TRIES - 1):
            try:
                return self.office.run(operation)
            except Refused:
                time.sleep(0.2)
        return self.office.run(operation)

    def _after_mishap(self, mishap: Refused) -> None:
        self._hang_up()
        self._mishaps += 1
        if self._mishaps == _MISHAPS_IN_A_ROW:
            raise mishap

    def _connect(self, account: MailAccount) -> Connection:
        if self._connection and self._connection.server != connecting.server_of(account):
            self._hang_up()
        if self._connection is None:
            self._connection = connecting.connect(account)
        return self._connection

    def _hang_up(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None


def recover(books: Books) -> None:
    """Tidies up after the last sending: a mail that it was cut off in has an unknown fate."""
    cut_off = update(Dispatch).where(col(Dispatch.state) == DispatchState.SENDING)
    books.session.exec(cut_off.values(state=DispatchState.UNKNOWN, note="Programmet standsede midt i afsendelsen"))
    _note_on_queue(books, "")
    copied.notice(books)


def _note_on_queue(books: Books, note: str) -> None:
    queued = update(Dispatch).where(col(Dispatch.state) == DispatchState.QUEUED, col(Dispatch.note) != note)
    books.session.exec(queued.values(note=note))


def _count_queued(books: Books) -> int:
    return books.session.exec(select(func.count()).where(Dispatch.state == DispatchState.QUEUED)).one()


def _next_turn(books: Books) -> _Turn:
    """What is to happen next. A letter that is addressed by hand goes before the rest of the queue."""
    turn = _Turn(books.settings(MailAccount), _count_queued(books))
    if not turn.queued:
        return turn
    if reason := obstacle(books):
        raise Refused(reason)
    queued = select(Dispatch.id).where(Dispatch.state == DispatchState.QUEUED)
    next_ids = books.session.exec(queued.order_by(col(Dispatch.way).is_(None), col(Dispatch.id)).limit(1)).all()
    (turn.outgoing,) = ways.by_id(books, next_ids)
    turn.pause = throttle.pause_before_next(books)
    if turn.outgoing.way == Way.MAIL and not turn.pause:
        (letter,) = outbox.letters_of(books, [turn.outgoing])
        turn.mail = messages.mail_for(books, letter, turn.outgoing.address)
    return turn


def _begin_sending(books: Books, outgoing: Outgoing) -> int:
    """The file's count of mails with this one, or 0 if it is not queued any more."""
    if books.get(Dispatch, outgoing.id).state != DispatchState.QUEUED:
        return 0
    dispatches.change(books, [outgoing.id], DispatchState.SENDING)
    return copied.count_one(books)


def _end_sending(books: Books, outgoing: Outgoing, state: DispatchState, note: str) -> None:
    """Records the outcome. The address is fixed only once the mail may have gone, so until then it can be mended."""
    if books.get(Dispatch, outgoing.id).state not in (DispatchState.QUEUED, DispatchState.SENDING):
        return
    if state in (DispatchState.SENT, DispatchState.UNKNOWN):
        dispatches.change(books, [outgoing.id], state, way=Way.MAIL, address=outgoing.address, note=note)
    else:
        dispatches.change(books, [outgoing.id], state, note=note)
