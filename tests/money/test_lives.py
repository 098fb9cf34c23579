"""A few random lives, and that the lives find a fault when there is one. `python -m tests.money lives` has more."""

import pytest

from tests.money import rules
from tests.money.faults import FAULTS
from tests.money.story import Failure, parse_story, play
from tests.money.survey import Survey, survey_town


@pytest.mark.long
def test_no_rule_is_broken_in_three_years():
    survey = survey_town(4, households=range(1, 5))

    assert [failed.message for failed in survey.failures] == []
    assert survey.passed and survey.done.total() > 100


# If a change to the lives moves these, `lives --fault NAME` names other seeds and households.
@pytest.mark.parametrize(
    ("fault", "seed", "household", "rule"),
    [
        ("forgotten-draw", 5, 11, rules.ASKED_ONCE),
        ("asking-alone", 4, 11, rules.ASKED_ONCE),
        ("late-promise", 10, 5, rules.PROMISE_KEPT),
    ],
)
def test_a_life_finds_a_fault_that_is_put_back(fault, seed, household, rule):
    sound = survey_town(seed, households=[household], years=1)
    with FAULTS[fault]():
        faulty = survey_town(seed, households=[household], years=1)

    assert sound.passed
    assert [failed.rule for failed in faulty.failures] == [rule]


@pytest.mark.long
def test_a_failed_life_shrinks_to_a_short_story_that_fails_too():
    with FAULTS["late-promise"]():
        [failed] = survey_town(10, households=[5], years=1, shrinks=True).failures
        story = parse_story(failed.story.as_yaml())
        with pytest.raises(Failure, match=rules.PROMISE_KEPT):
            play(story)

    assert len(story.steps) <= 5


def test_a_run_in_which_nothing_went_through_fails():
    survey = Survey()
    survey.refused["Issue rate {number} of {year}"] = 12

    assert not survey.passed
