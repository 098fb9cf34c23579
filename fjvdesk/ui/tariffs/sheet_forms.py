"""The forms for the parts that a sheet has only one of."""

from collections.abc import Mapping
from typing import Any

from fjvdesk.core.problems import Missing
from fjvdesk.tariff.facts import HEATINGS, PLACES
from fjvdesk.tariff.outline import Outline, look_up
from fjvdesk.tariff.starter import plain_area_rule
from fjvdesk.tariff.write import Data
from fjvdesk.ui.tariffs.inputs import (
    ChoicesEditor,
    DataRows,
    DueDaysEditor,
    SentencesEditor,
    SeveralEditor,
    ShareEditor,
    limit_cell,
    name_editor,
)
from fjvdesk.ui.tariffs.ordered_rows import OrderedRows
from fjvdesk.ui.tariffs.part_form import PartForm, assumed_field, clause_field, flag_field, text_field
from fjvdesk.ui.tariffs.questions import YEAR_STARTS
from fjvdesk.ui.widgets.basics import column, label, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field
from fjvdesk.ui.widgets.rows_editor import Cell

_WEIGHT_NAMES = {
    "use": "Anvendelse",
    "place": "Placering",
    "heating": "Opvarmning",
    "direct_access": "Adgang",
    "agreement": "Aftale",
    "factor": "Tæller",
    "banded": "Med i trin",
    "text": "Note",
}


def general_form(outline: Outline) -> PartForm:
    items = [
        text_field("utility", "Værkets navn"),
        Field("source", "Dokument", TextEditor("fx Takstblad 2027")),
        Field("valid.from", "Gælder fra", DayEditor(), required=True),
        Field("valid.to", "Gælder til og med", DayEditor(), hint="Tomt: indtil det næste takstblad begynder."),
        Field("filed", "Anmeldt", DayEditor(), hint="Til Forsyningstilsynet, senest den dag taksterne gælder fra."),
        Field("year_starts", "Varmeåret begynder", ChoiceEditor(YEAR_STARTS)),
        Field(
            "mean_use_years",
            "Gennemsnit over",
            NumberEditor("år", whole=True),
            hint="Kun til bidrag efter tidligere forbrug.",
        ),
        flag_field("example", "Priserne er et opdigtet eksempel"),
    ]
    return PartForm(outline.data, (), items, {"mean_use_years": 3})


class _WeightEditor(Editor):
    """One rule for how much of a building part's area counts. It is too wide for one line, so it has three."""

    def __init__(self, uses: Mapping[str, str]) -> None:
        super().__init__()
        self.cells: dict[str, Editor] = {
            "use": SeveralEditor(uses, "Alle anvendelser"),
            "place": SeveralEditor(PLACES, "Alle steder"),
            "heating": SeveralEditor(HEATINGS, "Uanset varme"),
            "direct_access": ChoiceEditor(
                {None: "Uanset adgang", True: "Med direkte adgang", False: "Uden direkte adgang"}
            ),
            "agreement": ChoiceEditor({None: "Uanset aftale", True: "Med skriftlig aftale", False: "Uden aftale"}),
            "factor": ShareEditor(),
            "banded": FlagEditor("Med i trin"),
            "text": name_editor("Note på regningen"),
        }
        for name, editor in self.cells.items():
            (editor.focusProxy() or editor).setAccessibleName(_WEIGHT_NAMES[name])
            editor.changed.connect(self.changed)
        cells = self.cells
        lines = column(
            row(cells["use"], cells["place"], cells["heating"]),
            row(cells["direct_access"], cells["agreement"]),
            row(label("tæller", "strong", wrap=False), cells["factor"], cells["banded"], cells["text"]),
        )
        lines.setSpacing(2)
        lines.setContentsMargins(0, 0, 0, 12)
        self.setLayout(lines)
        self.setFocusProxy(cells["use"])

    def value(self) -> Data:
        values = {name: editor.value() for name, editor in self.cells.items()}
        return {name: value for name, value in values.items() if value not in (None, "", [])}

    def set_value(self, value: Any) -> None:
        for name, editor in self.cells.items():
            editor.set_value(value.get(name))


class _WeightsEditor(OrderedRows):
    """The rules for weighting the area. A new rule comes first, since those above it would mostly take its parts."""

    def __init__(self, uses: Mapping[str, str]) -> None:
        cell = Cell("weight", "Bygningsdele", lambda: _WeightEditor(uses), stretch=1)
        super().__init__([cell], "Tilføj regel øverst", least=1)

    def place_of_new_row(self) -> int:
        return 0

    def value(self) -> list[Data]:
        weights = [cells["weight"] for cells in super().value()]
        for number, weight in enumerate(weights, 1):
            if "factor" not in weight:
                raise Missing(f"Regel {number}: Skriv, hvor mange procent af arealet der tæller.")
        return weights

    def set_value(self, value: Any) -> None:
        super().set_value([{"weight": weight} for weight in value or ()])


class AreaForm(PartForm):
    def __init__(self, outline: Outline) -> None:
        order = "Den første regel, der passer til en bygningsdel, gælder. En del, som ingen passer til, tæller ikke."
        bands = DataRows(
            [limit_cell("Til og med m²"), Cell("factor", "Tæller", ShareEditor, required=True)], "Tilføj trin"
        )
        items = [
            flag_field("_area", "Takstbladet beregner et areal af bygningsdelene"),
            text_field("area.text", "Arealets navn"),
            clause_field("area.clause"),
            Field("area.weights", "", _WeightsEditor(outline.uses()), hint=order, wide=True),
            Field("area.bands", "Trin for store arealer", bands, wide=True),
            flag_field("area.bands_per_pipe", "Installationer på samme stikledning deler trinnene"),
            flag_field("_capacity", "Andet end bolig regnes efter effektbehov"),
            Field("area.capacity.m2_per_kw", "Areal pr. kW", NumberEditor("m²"), required=True),
            Field(
                "area.capacity.minor_share_percent", "Mindre del følger resten under", NumberEditor("% af BBR-arealet")
            ),
            Field(
                "area.capacity.reduction_conditions",
                "Vilkår for nedsat effekt, ét pr. linje",
                SentencesEditor(),
                wide=True,
            ),
            Field("area.capacity.clause", "Henvisning for effekt", TextEditor()),
            assumed_field("area.assumed", "Arealreglen"),
        ]
        defaults = {
            "_area": bool(look_up(outline.data, "area")),
            "_capacity": bool(look_up(outline.data, "area.capacity")),
            "area.text": "Areal",
            "area.weights": plain_area_rule()["weights"],
        }
        super().__init__(outline.data, (), items, defaults)

    def arrange(self) -> None:
        has_area = self.value("_area")
        has_capacity = has_area and self.value("_capacity")
        for field_key in self.fields:
            if field_key == "_area":
                self.show_field(field_key, True)
            elif field_key.startswith("area.capacity."):
                self.show_field(field_key, has_capacity)
            else:
                self.show_field(field_key, has_area)


def terms_form(outline: Outline) -> PartForm:
    before = {None: "Ingen forudbetaling", "pipe": "Før stikledningen lægges", "meter": "Før måleren sættes op"}
    items = [
        Field("terms.pay_before", "Der betales", ChoiceEditor(before)),
        Field("terms.prepaid", "Forudbetalingen gælder", SeveralEditor(outline.charges("connection"), "Alle bidrag")),
        Field("terms.meter_deadline_months", "Måler senest", NumberEditor("måneder efter regningen", whole=True)),
        flag_field("terms.board_accepts_outside_area", "Uden for forsyningsområdet skal bestyrelsen sige ja"),
        flag_field("terms.development_per_plot", "Byggemodning deles ligeligt pr. parcel"),
        flag_field("terms.development_prepaid", "Byggemodning betales forud"),
        Field("terms.included", "Med i prisen, ét punkt pr. linje", SentencesEditor(5), wide=True),
        Field("terms.conditions", "Vilkår på tilbuddet, ét pr. linje", SentencesEditor(5), wide=True),
        clause_field("terms.clause"),
    ]
    return PartForm(outline.data, (), items)


def instalments_form(outline: Outline) -> PartForm:
    credit = {
        "pay_out": "Udbetales",
        "carry": "Modregnes i de næste rater",
        "pay_out_by_mandate": "Udbetales via Betalingsservice",
    }
    items = [
        Field(
            "instalments.due",
            "Forfaldsdage",
            DueDaysEditor(),
            hint="Uden rater betales der månedligt efter forbrug.",
            wide=True,
        ),
        flag_field("instalments.bank_days", "Dagen tæller bankdage: 2 er månedens anden bankdag"),
        Field(
            "instalments.statement_with",
            "Årsopgørelsen følger rate nr.",
            NumberEditor(whole=True),
            hint="0: Den forfalder for sig, med den almindelige betalingsfrist.",
        ),
        Field("instalments.large_credit", "Tilgodehavende over raten", ChoiceEditor(credit)),
        Field("instalments.final_minimum", "Bagatelgrænse ved flytning", NumberEditor("kr.")),
        flag_field("instalments.control_table", "Årsopgørelsen har en styringstabel"),
        flag_field("instalments.electronic_exempt", "Intet betalingsgebyr ved elektronisk regning"),
        clause_field("instalments.clause"),
        assumed_field("instalments.assumed", "Forfaldsdagene"),
    ]
    return PartForm(outline.data, (), items, {"instalments.statement_with": 1})


def arrears_form(outline: Outline) -> PartForm:
    owner = {"nothing": "Intet", "fixed": "De faste bidrag", "all": "Faste bidrag og forbrug"}
    items = [
        Field("arrears.interest_margin", "Morarente", NumberEditor("procentpoint over udlånsrenten")),
        Field(
            "arrears.interest_per_month",
            "Rente pr. påbegyndt måned",
            NumberEditor("%"),
            hint="For erhverv. Private betaler pr. dag og aldrig mere end rentelovens sats.",
        ),
        Field("arrears.plan_parts", "Betalingsordning i højst", NumberEditor("afdrag", whole=True)),
        Field("arrears.deposit_months", "Depositum i måneder", NumberEditor("måneders forbrug")),
        Field("arrears.deposit_instalments", "Depositum i rater", NumberEditor("rater")),
        flag_field("arrears.deposit_from_owner", "Depositum kan kræves af ejeren"),
        Field("arrears.owner_pays", "Ejer betaler efter lukning", ChoiceEditor(owner)),
        clause_field("arrears.clause"),
        assumed_field("arrears.assumed", "Renten"),
    ]
    return PartForm(outline.data, (), items)


def zones_form(outline: Outline) -> PartForm:
    hint = (
        "Et område med egne priser. Giv derefter et bidrag betingelsen »Tillægsområde«, og vælg området på ejendommene."
    )
    return PartForm(
        outline.data, (), [Field("zones", "", ChoicesEditor("Område", "Tilføj område"), hint=hint, wide=True)]
    )


def uses_form(outline: Outline) -> PartForm:
    hint = (
        "Bygningsdele, som takstbladet har en egen pris eller vægt for, fx idrætshal. De tæller som erhvervsareal. "
        "Giv derefter et bidrag pr. m² en tabel efter »Bygningsdelens anvendelse«, eller lav en regel under Areal."
    )
    uses = Field("uses", "", ChoicesEditor("Anvendelse", "Tilføj anvendelse"), hint=hint, wide=True)
    return PartForm(outline.data, (), [uses])
