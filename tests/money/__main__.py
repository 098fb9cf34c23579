"""python -m tests.money: live random lives, play stories, or list the sentences."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from tests.money.desk.desk import write_pdf
from tests.money.faults import FAULTS
from tests.money.lives import HOUSEHOLDS
from tests.money.sentences import SENTENCES
from tests.money.story import Failure, Performance, load_story
from tests.money.survey import Survey, survey_in_bulk


def _numbers(text):
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def live(options):
    whole = Survey()
    survey_seed = partial(survey_in_bulk, fault=options.fault, households=options.households, shrinks=options.shrink)
    with ProcessPoolExecutor(options.processes, get_context("spawn")) as pool:
        each_seed = pool.map if options.processes > 1 else map
        for survey in each_seed(survey_seed, options.seeds):
            whole.add(survey)
            print(f"{whole.lives.total()} lives, {whole.cpu_seconds:.0f} s of CPU", file=sys.stderr, flush=True)
            for failed in survey.failures:
                print(f"Seed {failed.seed}: {failed.message}\n", flush=True)
                if options.letters:
                    print(failed.papers, end="\n\n", flush=True)
                if options.shrink:
                    print(failed.story.as_yaml(), flush=True)
    print(whole)
    return whole.passed


def play(options):
    passed = True
    for path in options.stories:
        story = load_story(path)
        performance = Performance(story.title, story.utility)
        try:
            performance.play(story.steps)
        except Failure as failure:
            print(f"{path.stem}: {failure}\n")
            passed = False
        for letter in performance.world.letters.values():
            if options.letters:
                print(letter.summary)
            if options.pdf:
                write_pdf(letter.document, options.pdf / path.stem / f"{letter.number:03}.pdf")
    return passed


def list_sentences(options):
    for sentence in SENTENCES:
        print(sentence.wording, *[f"    {sentence.action.__doc__}"] if sentence.action.__doc__ else [], sep="\n")
    return True


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.money")
    commands = parser.add_subparsers(required=True)
    lives = commands.add_parser("lives", help="live random three-year lives")
    lives.add_argument("--seeds", type=_numbers, default="1-50", help="one data file for each seed, such as 7 or 1-50")
    lives.add_argument("--households", type=_numbers, default=HOUSEHOLDS, help="the lives of each file, such as 1-20")
    lives.add_argument("--processes", type=int, default=1)
    lives.add_argument("--shrink", action="store_true", help="print each failure as a short story")
    lives.add_argument("--letters", action="store_true", help="print the steps and letters of a household that fails")
    lives.add_argument("--fault", choices=FAULTS, help="put a known fault back, to see the lives find it")
    lives.set_defaults(command=live)
    stories = commands.add_parser("play", help="play story files")
    stories.add_argument("stories", nargs="+", type=Path)
    stories.add_argument("--letters", action="store_true", help="print what each letter says about paying")
    stories.add_argument("--pdf", type=Path, help="write the letters to this folder")
    stories.set_defaults(command=play)
    commands.add_parser("sentences", help="list what a story can say").set_defaults(command=list_sentences)
    options = parser.parse_args()
    return 0 if options.command(options) else 1


if __name__ == "__main__":
    sys.exit(main())
