"""Living many lives, and counting what went through."""

import gc
import time
from collections import Counter
from contextlib import nullcontext
from dataclasses import dataclass, field

from tests.money.faults import FAULTS
from tests.money.lives import HOUSEHOLDS, YEARS, Town
from tests.money.shrinking import households_in, shrink
from tests.money.story import Failure, Story

_PAPERS_SHOWN = 18


@dataclass
class Failed:
    seed: int
    rule: str
    message: str
    story: Story
    papers: str  # the last steps and letters of the first household that the message names


@dataclass
class Survey:
    lives: Counter = field(default_factory=Counter)  # by utility
    done: Counter = field(default_factory=Counter)  # by sentence
    refused: Counter = field(default_factory=Counter)
    events: Counter = field(default_factory=Counter)
    failures: list[Failed] = field(default_factory=list)
    cpu_seconds: float = 0

    def add(self, other):
        self.lives += other.lives
        self.done += other.done
        self.refused += other.refused
        self.events += other.events
        self.failures += other.failures
        self.cpu_seconds += other.cpu_seconds

    @property
    def always_refused(self):
        return sorted(self.refused.keys() - self.done.keys())

    @property
    def passed(self):
        """A run in which the office got nothing done has proved nothing."""
        return not self.failures and self.events["letters"] > 0 and self.events["slips paid"] + self.events["draws"] > 0

    def __str__(self):
        lines = [f"{'done':>7} {'refused':>7}"]
        for wording in sorted(self.done | self.refused):
            lines.append(f"{self.done[wording]:7} {self.refused[wording]:7}  {wording}")
        lines.append(", ".join(f"{number} {event}" for event, number in sorted(self.events.items())))
        utilities = ", ".join(f"{number} {name}" for name, number in self.lives.items())
        lines.append(
            f"{self.lives.total()} lives ({utilities}), {self.done.total()} steps, {self.cpu_seconds:.0f} s of CPU"
        )
        lines.append(f"{len(self.failures)} failed")
        return "\n".join(lines)


def _papers(world, story, failure):
    numbers = households_in(str(failure).partition("\n")[2])[:1] or households_in(str(failure))[:1]
    lines = [(step.day, f"{step.day} {step.text}") for step in story.steps if households_in(step.text)[:1] == numbers]
    for letter in world.letters.values():
        if households_in(letter.document.receiver.name) == numbers:
            lines.append((letter.day, letter.summary))
    latest = sorted(lines, key=lambda pair: pair[0])[-_PAPERS_SHOWN:]
    return "\n".join(line for _, line in latest)


def survey_town(seed, *, households=HOUSEHOLDS, years=YEARS, shrinks=False):
    started = time.process_time()
    town = Town(seed, households=households, years=years)
    world = town.world
    survey = Survey(Counter({town.utility.name: len(households)}), world.done, world.refused, world.events)
    try:
        town.live()
    except Failure as failure:
        story = town.performance.story
        papers = _papers(world, story, failure)
        if shrinks:
            story = shrink(story, failure)
        survey.failures.append(Failed(seed, failure.rule, str(failure), story, papers))
    world.events["careful customers"] = sum(customer.careful for customer in world.customers.values())
    world.events["held to the øre throughout"] = sum(customer.exact for customer in world.customers.values())
    world.events["careless customers"] = sum(not customer.careful for customer in world.customers.values())
    survey.cpu_seconds = time.process_time() - started
    return survey


def survey_in_bulk(seed, *, fault=None, **options):
    """For a process that does nothing else."""
    gc.set_threshold(100_000)  # a life makes many short-lived objects
    with FAULTS[fault]() if fault else nullcontext():
        return survey_town(seed, **options)
