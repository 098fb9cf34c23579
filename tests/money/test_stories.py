from datetime import date
from pathlib import Path

import pytest

from tests.money.story import load_story, play

STORIES = sorted(Path(__file__).with_name("stories").glob("*.yaml"))
CLOCK = date(2050, 1, 1)  # after every story's days, but before a work date that is set far ahead


@pytest.mark.parametrize("path", STORIES, ids=lambda path: path.stem)
def test_story(path, monkeypatch):
    monkeypatch.setattr("fjvdesk.office.ledger.doubts.clock", lambda: CLOCK)

    world = play(load_story(path))

    assert world.letters
