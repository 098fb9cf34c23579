"""Cutting a failed life down to a short story that breaks the same rule."""

import re
from dataclasses import replace

from tests.money.story import Failure, Performance


def _replay(story, steps, rule):
    """The steps that went through up to the failure, or None if that rule is not broken."""
    performance = Performance(story.title, story.utility)
    try:
        for step in steps:
            performance.take(step, may_be_refused=True)
        performance.end()
    except Failure as failure:
        if failure.rule == rule:
            return performance.story.steps
    return None


def households_in(text):
    """The numbers that the people and addresses in it carry. The office's own runs have none."""
    return list(dict.fromkeys(re.findall(r"[A-ZÆØÅ][a-zæøå]+(?:(?:gade|vej) )?(\d+)", text)))


def shrink(story, failure, *, most_replays=150):
    """First to one household, the one that the failure names, and then by ever smaller runs of steps."""
    steps = story.steps
    for number in households_in(str(failure)):
        its_own = [step for step in steps if households_in(step.text) in ([], [number])]
        if shorter := _replay(story, its_own, failure.rule):
            steps = shorter
            break
    size = max(len(steps) // 2, 1)
    while size and most_replays > 0:
        end = len(steps)
        while end > 0 and most_replays > 0:
            start = max(end - size, 0)
            most_replays -= 1
            steps = _replay(story, steps[:start] + steps[end:], failure.rule) or steps
            end = min(start, len(steps))
        size //= 2
    return replace(story, title=f"{story.title}. {failure.rule}.", steps=steps)
