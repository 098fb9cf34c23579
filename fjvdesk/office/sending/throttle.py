"""Keeps the mail within the account's limits. It counts from the record, so a restart forgets nothing."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlmodel import col, select

from fjvdesk.office.sending.account import MailAccount
from fjvdesk.office.session.books import Books, now
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.dispatches import Dispatch, DispatchState, Way

_TRIED = (DispatchState.SENT, DispatchState.REFUSED, DispatchState.UNKNOWN)
_MINUTE = timedelta(minutes=1)
_HOUR = timedelta(hours=1)
_DAY = timedelta(days=1)


def pause_before_next(books: Books) -> timedelta:
    """How long the next mail must wait."""
    moment = now()
    query = select(Dispatch.at).where(
        Dispatch.way == Way.MAIL,
        among(Dispatch.state, _TRIED),
        col(Dispatch.at).between(moment - _DAY, moment + _HOUR),  # ahead of the clock when summer time ends
    )
    return pause(books.settings(MailAccount), books.session.exec(query).all(), moment)


def pause(account: MailAccount, sent_at: Sequence[datetime], moment: datetime) -> timedelta:
    """How long from `moment` until no limit is passed by one more mail."""
    newest_first = sorted(sent_at, reverse=True)
    free_at = moment
    for limit, span in ((account.per_minute, _MINUTE), (account.per_hour, _HOUR), (account.per_day, _DAY)):
        if len(newest_first) >= limit:
            free_at = max(free_at, newest_first[limit - 1] + span)
    return free_at - moment


def duration(account: MailAccount, count: int) -> str:
    """About how long that many mails take, in words, or "" if they go at once."""
    days, rest = divmod(count - 1, account.per_day)
    hours, rest = divmod(rest, account.per_hour)
    minutes = max(60 * hours + rest // account.per_minute, (count - 1) // account.per_minute)
    if days:
        return f"{days + 1} dage"
    if minutes >= 90:
        return f"{round(minutes / 60)} timer"
    return f"{minutes + 1} minutter" if minutes else ""
