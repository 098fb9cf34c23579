import gc
import os
import smtplib
import sys
from datetime import date
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["FJVDESK_DEBUG"] = "1"

import font_source_sans_pro
import pytest
from hypothesis import HealthCheck, settings

from tests.support.town import new_office

if sys.platform == "win32":
    # Offscreen, Qt finds no fonts there by itself. Those of the letters are the same on every PC.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(font_source_sans_pro.__file__).parent / "files"))

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """The collector runs as seldom as in the program, and need not look through the imported modules."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    """Keeps preferences, demos and logs out of the real user's folders, and letters off the real printers."""
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "home" / name))
    for name in ("HOME", "USERPROFILE", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "no-printers"))


@pytest.fixture(autouse=True)
def _no_real_mail(monkeypatch):
    """No test reaches the real keyring, or any mail server but one of its own on this machine."""
    connect = smtplib.SMTP.connect

    def connect_locally(smtp, host, *arguments):
        if host != "127.0.0.1":
            raise OSError("the tests are offline")
        return connect(smtp, host, *arguments)

    monkeypatch.setattr(smtplib.SMTP, "connect", connect_locally)
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "tests.support.memory_keyring.MemoryKeyring")


@pytest.fixture(autouse=True)
def _late_clock(monkeypatch):
    """No test's work date is ahead of the clock, whenever the tests are run."""
    monkeypatch.setattr("fjvdesk.office.ledger.doubts.clock", lambda: date.max)


@pytest.fixture
def make_office(tmp_path):
    """make_office("aulum", date(2026, 1, 15)) is an empty utility with its assumed values accepted."""
    opened = []

    def make(tariff="hals", today=date(2027, 1, 15), **options):
        opened.append(new_office(tmp_path / f"værk{len(opened) or ''}.fjv", tariff, today, **options))
        return opened[-1]

    yield make
    for office in opened:
        office.close()


@pytest.fixture
def office(make_office):
    """An empty utility under Hals's sheet, on 15 January 2027."""
    return make_office()


@pytest.fixture
def mail_server(tmp_path, monkeypatch):
    """An SMTP server on loopback whose certificate is trusted, and an empty keyring."""
    from tests.support.mail import running_server

    with running_server(tmp_path, monkeypatch) as server:
        yield server


@pytest.fixture
def cli(capsys):
    """cli("settle", path, "--year", 2026) gives the exit status, standard output and standard error."""
    from fjvdesk.cli import main

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def _prepared_app(qapp, tmp_path_factory):
    from fjvdesk.ui.app import prepare
    from fjvdesk.ui.theme import apply_theme
    from tests.support.preferences import keep_preferences_in

    keep_preferences_in(tmp_path_factory.mktemp("preferences"))
    prepare(qapp)
    apply_theme(qapp, os.environ.get("FJVDESK_THEME", "light"))


@pytest.fixture
def user(_prepared_app, qtbot, monkeypatch, tmp_path, request):
    """A case handler at the real window: `user.open(office)`, then keys and clicks.

    The indirect parameter "keyboard" takes the mouse away.
    """
    from tests.support.keyboard import KeyboardUser
    from tests.support.preferences import keep_preferences_in
    from tests.support.user import User

    # Huskeliste is gathered when it is opened, and not after each of the hundreds of changes that tests make.
    monkeypatch.setattr("fjvdesk.ui.shell.agenda._CALM_MS", 10**7)
    keep_preferences_in(tmp_path / "home")
    person = (KeyboardUser if getattr(request, "param", "") == "keyboard" else User)(qtbot, monkeypatch)
    yield person
    person.leave()
