"""Gives work on the window's thread a turn each, so that the window draws and answers between one and the next."""

from collections import deque
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QCoreApplication, QObject, QTimer
from shiboken6 import isValid

_BREATH_MS = 1  # with none, Qt runs the next turn before it looks for keys and clicks
_waiting: deque[tuple[QObject, Callable[[], object]]] = deque()


def in_turn(owner: QObject, action: Callable[[], object]) -> None:
    """Runs the action once those before it have had their turns, unless its owner is gone by then."""
    if (owner, action) not in _waiting:
        _waiting.append((owner, action))
    _timer().start(0)


def any_waiting() -> bool:
    return bool(_waiting)


@cache
def _timer() -> QTimer:
    timer = QTimer(QCoreApplication.instance(), singleShot=True)
    timer.timeout.connect(_next_turn)
    return timer


def _next_turn() -> None:
    owner, action = _waiting.popleft()
    _call_the_next()  # also beforehand, since the action may wait for long work
    if isValid(owner):
        action()
    _call_the_next()


def _call_the_next() -> None:
    if _waiting:
        _timer().start(_BREATH_MS)
