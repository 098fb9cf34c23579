"""A few questions that give a utility its first sheet."""

from collections.abc import Callable
from datetime import date

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.trial import STANDARD_HOUSE, standard_house
from fjvdesk.core import danish
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.tariff.starter import RATE_COUNTS, Answers, first_sheet
from fjvdesk.tariff.write import sheet_yaml
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

YEAR_STARTS = {number: f"1. {month}" for number, month in enumerate(danish.MONTHS, 1)}
_FIXED_PER = {
    "area": "m² bolig- og erhvervsareal",
    "heated_m3": "m³ opvarmet rumfang",
    "capacity_kw": "kW effektbehov",
    "dwellings": "bolig",
}
_INTRO = (
    "Skriv de vigtigste priser fra værkets takstblad. Lad et felt stå tomt, hvis I ikke har det bidrag. "
    "Trin, motivationstarif, tilslutning, gebyrer og forfaldsdage retter du bagefter under Takster."
)


def ask_first_sheet(parent: QWidget, utility_name: str, then: Callable[[str], object]) -> None:
    """`then` gets the sheet's YAML. If it refuses or is cancelled, the dialog stays open."""
    ask_sheet(parent, utility_name, date(date.today().year, 1, 1), lambda sheet: then(sheet_yaml(sheet)))


def ask_sheet(
    parent: QWidget,
    utility_name: str,
    first: date,
    submit: Callable[[Sheet], object],
    then: Callable[[Sheet], object] | None = None,
) -> None:
    rates = {count: danish.count(count, "rate", "rater") for count in RATE_COUNTS}
    fields = [
        Field("utility", "Værkets navn", TextEditor(), required=True),
        Field("first", "Gælder fra", DayEditor(), required=True),
        Field("year_starts", "Varmeåret begynder", ChoiceEditor(YEAR_STARTS)),
        Field("with_vat", "Priserne er", ChoiceEditor({False: "Uden moms", True: "Med moms"})),
        Field("subscription", "Abonnement", NumberEditor("kr. pr. år")),
        Field("meter", "Målerleje", NumberEditor("kr. pr. måler pr. år")),
        Field("fixed", "Fast bidrag", NumberEditor("kr. pr. år")),
        Field("fixed_per", "Fast bidrag er pr.", ChoiceEditor(_FIXED_PER)),
        Field("energy", "Varmepris", NumberEditor("kr."), required=True),
        Field(
            "energy_unit", "Varmeprisen er pr.", ChoiceEditor({"MWh": "MWh", "kWh": "kWh", "GJ": "GJ", "m3": "m³ vand"})
        ),
        Field("rates", "Aconto om året", ChoiceEditor(rates | {0: "Ingen: månedligt efter forbrug"})),
    ]

    def outcome(values: Values) -> str:
        return f"{STANDARD_HOUSE}: {danish.kroner(standard_house(first_sheet(Answers(**values))).total)} inkl. moms"

    def answered(values: Values) -> Sheet:
        sheet = first_sheet(Answers(**values))
        submit(sheet)
        return sheet

    form = Form(fields, {"utility": utility_name, "first": first, "rates": 4})
    FormDialog(parent, "Nyt takstblad", form, answered, verb="Fortsæt", intro=_INTRO, outcome=outcome, then=then).open()
