"""The books as one operation sees them: a transaction, a work date, and what every operation needs."""

import getpass
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from sqlmodel import Session, SQLModel, col, select

from fjvdesk.core.files import is_scratch
from fjvdesk.core.problems import Refused
from fjvdesk.core.progress import Progress, silent
from fjvdesk.office.session.backup_folders import BackupSettings, copy_to_both
from fjvdesk.office.session.doubt import Doubt, Listener, unheard
from fjvdesk.office.session.settings import Settings
from fjvdesk.store.copies import Copy, Snapshot
from fjvdesk.store.tables.office import Change, Setting, StoredSheet

if TYPE_CHECKING:
    from fjvdesk.tariff.sheet import Tariff

S = TypeVar("S", bound=Settings)
R = TypeVar("R", bound=SQLModel)


@cache
def user_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "ukendt"


def now() -> datetime:
    """The clock, for the audit trail alone. Calculations go by the work date."""
    return datetime.now().replace(microsecond=0)


@dataclass
class Books:
    """What an operation works on. `today` is the work date, and `listener` hears the operation's doubts."""

    session: Session
    path: Path
    today: date
    progress: Progress
    listener: Listener = unheard

    def __post_init__(self) -> None:
        self._settings: dict[str, Settings] = {}
        self.doubts: list[Doubt] = []  # about what the operation has issued so far
        self._backups: list[Future[Copy]] = []

    def air_doubts(self) -> None:
        """Has the doubts heard, which may stop the operation. Call it before anything that a rollback cannot undo."""
        doubts = list(dict.fromkeys(self.doubts))
        self.doubts.clear()
        if doubts:
            self.listener(doubts)

    def get(self, table: type[R], key: object) -> R:
        """The row with that primary key. One that is gone is refused."""
        if (row := self.session.get(table, key)) is None:
            raise Refused("Det valgte findes ikke længere. Luk vinduet, og vælg igen.")
        return row

    def add(self, row: R) -> R:
        """Stores a row at once, so that it has its id."""
        self.session.add(row)
        self.session.flush()
        return row

    def log(self, text: str, *, installation_id: int | None = None, customer_id: int | None = None) -> None:
        """A line under Historik. Give `customer_id` whenever the text tells of a person."""
        self.session.add(
            Change(at=now(), user=user_name(), text=text, installation_id=installation_id, customer_id=customer_id)
        )

    def settings(self, kind: type[S]) -> S:
        """The file's settings of that kind, or their defaults if none have been saved."""
        settings = self._settings.get(kind.key)
        if not isinstance(settings, kind):
            stored = self.session.get(Setting, kind.key)
            settings = kind.model_validate_json(stored.value if stored else "{}")
            self._settings[kind.key] = settings
        return settings

    def save(self, settings: Settings) -> None:
        self.session.merge(Setting(key=settings.key, value=settings.model_dump_json()))
        self._settings[settings.key] = settings

    @cached_property
    def sheet_rows(self) -> list[StoredSheet]:
        """The sheets in force, in the order of `tariff.sheets`."""
        return list(
            self.session.exec(select(StoredSheet).where(StoredSheet.in_force).order_by(col(StoredSheet.first_day)))
        )

    @cached_property
    def tariff(self) -> "Tariff":
        # Imported here so that the window can start before the sheets' models are loaded.
        from fjvdesk.tariff.load import parse_sheet
        from fjvdesk.tariff.sheet import Tariff

        return Tariff(tuple(parse_sheet(row.text) for row in self.sheet_rows))

    def sheets_changed(self) -> None:
        """Forgets the loaded sheets, so that they are read again when next needed."""
        for name in ("sheet_rows", "tariff"):
            self.__dict__.pop(name, None)

    def back_up(self, reason: str) -> None:
        """Copies the file as it was before this operation. Call it before the first change.

        The copy is checked and packed while the operation goes on, and nothing is stored unless that ends well.
        """
        if is_scratch(self.path):
            return
        reason = f"før {reason.removeprefix('før ')}"
        settings = self.settings(BackupSettings)
        snapshot = Snapshot(self.path, self.progress)
        thread = ThreadPoolExecutor(1)
        self._backups.append(thread.submit(copy_to_both, snapshot, settings, reason, now(), silent))
        thread.shutdown(wait=False)

    def await_backups(self) -> None:
        """Waits for what `back_up` began, and raises the refusal of a copy that failed."""
        while self._backups:
            self._backups.pop().result()
