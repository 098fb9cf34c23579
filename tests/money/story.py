"""A story as its YAML file has it, and playing it."""

import traceback
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby

import yaml

from fjvdesk.core.problems import Refused
from tests.money import desk, expectations, habits
from tests.money.ending import wind_up
from tests.money.sentences import Broken
from tests.money.utilities import UTILITIES
from tests.money.world import World

# Importing these is what makes their sentences known.
VOCABULARY = (desk, habits, expectations)


@dataclass(frozen=True)
class Step:
    day: date
    text: str


@dataclass
class Story:
    title: str
    utility: str
    steps: list[Step] = field(default_factory=list)

    def as_yaml(self):
        content = {"story": self.title, "utility": self.utility}
        for day, steps in groupby(self.steps, lambda step: step.day):
            key = "start" if day == UTILITIES[self.utility].opens else day
            content[key] = [step.text for step in steps]
        return yaml.safe_dump(content, allow_unicode=True, sort_keys=False, width=120).replace("\n- ", "\n  - ")


def parse_story(text):
    content = yaml.safe_load(text)
    story = Story(content.pop("story"), content.pop("utility"))
    for key, texts in content.items():
        day = UTILITIES[story.utility].opens if key == "start" else key
        story.steps += [Step(day, text) for text in texts]
    return story


def load_story(path):
    return parse_story(path.read_text(encoding="utf-8"))


class Failure(AssertionError):
    """A story that went wrong, and where."""

    def __init__(self, error, day, doing):
        if isinstance(error, Broken):
            self.rule = error.rule
            told = str(error)
        elif isinstance(error, Refused):
            self.rule = "The program takes the step"
            told = f"{self.rule}: {error}"
        else:
            self.rule = f"The program does not crash with {type(error).__name__}"
            told = "".join(traceback.format_exception(error, limit=-4))
        super().__init__(f"{day}, {doing}\n{told}")


class Performance:
    """A story being played. `story` has the steps that have gone through, and any that failed."""

    def __init__(self, title, utility):
        self.story = Story(title, utility)
        self.world = World(UTILITIES[utility])

    def go_to(self, day):
        self._watch("as the days pass", self.world.live_until, day)

    def take(self, step, *, may_be_refused=False):
        """Whether it went through."""
        self.go_to(step.day)
        self.story.steps.append(step)
        act = self.world.attempt if may_be_refused else self.world.do
        if self._watch(step.text, act, step.text) is False:
            self.story.steps.pop()
            return False
        return True

    def play(self, steps):
        for step in steps:
            self.take(step)
        self.end()

    def end(self):
        self._watch("while the office winds up", wind_up, self.world)

    def _watch(self, doing, action, argument):
        try:
            return action(argument)
        except Exception as error:
            raise Failure(error, self.world.today, doing) from error


def play(story):
    """Raises `Failure`, or returns the world as the story leaves it."""
    performance = Performance(story.title, story.utility)
    performance.play(story.steps)
    return performance.world
