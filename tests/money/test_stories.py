from pathlib import Path

import pytest

from tests.money.story import load_story, play

STORIES = sorted(Path(__file__).with_name("stories").glob("*.yaml"))


@pytest.mark.parametrize("path", STORIES, ids=lambda path: path.stem)
def test_story(path):
    world = play(load_story(path))

    assert world.letters
