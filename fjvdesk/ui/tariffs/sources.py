"""Where a file's first sheet comes from: the questions, a shipped tariff or a file."""

from functools import cache

from fjvdesk.tariff.assumed import assumptions
from fjvdesk.tariff.load import load_tariff, shipped_names
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.widgets.questionnaire import Questionnaire, choice_blank

FROM_QUESTIONS = "?questions"
FROM_FILE = "?file"


@cache
def shipped_sheets() -> dict[str, Sheet]:
    """The shipped sheets by name: the newest first, and within a year the one that assumes least."""
    sheets = {name: load_tariff(name).sheets[0] for name in shipped_names()}
    names = sorted(sheets, key=lambda name: (-sheets[name].period.first.year, len(assumptions(sheets[name]))))
    return {name: sheets[name] for name in names}


def shipped_choices() -> dict[str, str]:
    return {name: f"{sheet.utility}, {sheet.period.first.year}" for name, sheet in shipped_sheets().items()}


def ask_for_source(questions: Questionnaire) -> None:
    choices = {FROM_QUESTIONS: "Vores eget: svar på spørgsmålene herunder", **shipped_choices()}
    choices[FROM_FILE] = "Hent fra en fil …"
    hint = "Lad et felt stå tomt, hvis I ikke har det bidrag. Alle svar kan rettes senere."
    questions.add_card("Takstblad", hint)
    questions.ask("Vi bruger dette takstblad: {source}", source=choice_blank("Takstblad", choices))
