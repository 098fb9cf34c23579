"""The tariff questions: sentences with blanks, in the words of a tariff sheet."""

from collections.abc import Mapping
from datetime import date
from functools import partial

from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.tariff.answered import USUAL_FEES, cooling_unit
from fjvdesk.tariff.answers import MOST_RATES, Given, Measure, TariffAnswers, even_due_days
from fjvdesk.tariff.describe import zone
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.fee_roles import FeeRole
from fjvdesk.tariff.motivation_rule import COOLING_CONSTANTS, NeutralRow
from fjvdesk.tariff.reopened import MOST_STEPS, QuestionGroup, Reopened
from fjvdesk.ui.tariffs.question_blanks import DueDayEditor, TableEditor, answers_from, values_from
from fjvdesk.ui.widgets.editors import ChoiceEditor, Editor, FlagEditor
from fjvdesk.ui.widgets.questionnaire import (
    Card,
    Questionnaire,
    Typed,
    choice_blank,
    day_blank,
    named,
    number_blank,
    price_blank,
)

YEAR_STARTS = {number: f"1. {month}" for number, month in enumerate(danish.MONTHS, 1)}
_FIXED_PER = {
    "area": "m² areal",
    "heated_m3": "m³ opvarmet rumfang",
    "capacity_kw": "kW effektbehov",
    "capacity_mcal": "Mcal/h tilslutningsværdi",
    "dwellings": "bolig",
}
_ENERGY_UNITS = {"MWh": "MWh", "kWh": "kWh", "GJ": "GJ", "m3": "m³ vand"}
_AREA_GIVEN = {Given.KRONER: "kr. pr. m²", Given.PERCENT: "% af prisen pr. m²"}
_MEASURES = {
    Measure.NONE: "ingen motivationstarif",
    Measure.COOLING: "en tarif efter afkøling",
    Measure.RETURN: "en tarif efter returtemperatur",
}
_DEGREES = {"exact": "med decimaler", "whole": "kun som hele grader", "nearest": "afrundet til nærmeste hele"}
_CLOSED = "Det, takstbladet har her, passer ikke ind i spørgsmålene. Det bevares og kan rettes i hele takstbladet."


class TariffQuestions(Questionnaire):
    def __init__(self, start: TariffAnswers) -> None:
        super().__init__()
        self.topics: dict[QuestionGroup, Card] = {}
        self._ask_about_the_year()
        self._ask_about_fixed_charges()
        self._ask_about_use()
        self._ask_about_motivation()
        self._ask_about_rates()
        self._ask_about_connection()
        self._ask_about_fees()
        # What the first day, the year's month and the due days were last time, to tell which of them was changed.
        self._first = start.first
        self._month = start.year_starts
        self._rates = start.rates
        self._chosen: set[str] = set()  # of the first day and the month: those that no longer follow the other
        self.set_values(values_from(start))

    def answers(self, utility: str) -> TariffAnswers:
        return answers_from(self.values(), utility)

    def keep_what_is_beyond(self, reopened: Reopened) -> None:
        """Closes the topics that the sentences cannot say, and names what the others have besides."""
        self._chosen = {"first", "year_starts"}
        if reopened.sheet.instalments.bank_days:
            self._rates_card.say("Takstbladet tæller i bankdage: »2. maj« er den anden bankdag i maj.")
        for topic, card in self.topics.items():
            card.closed = topic in reopened.closed
            if card.closed:
                card.say(_CLOSED)
            elif others := reopened.others(topic):
                names = danish.quoted([item.get("text", "Motivationstarif") for item in others])
                card.say(f"Takstbladet har også {names}. Det bevares og kan rettes i hele takstbladet.")
        self.follow()

    def set_typed(self, typed: Typed) -> None:
        """Shows what was typed just as it was: the first day, the month and the due days follow nothing."""
        self._chosen = {"first", "year_starts"}
        self._month = int(typed.get("year_starts", self._month))
        self._rates = int(typed.get("rates", self._rates))
        super().set_typed(typed)

    def words(self) -> Mapping[str, str]:
        cooling = self.value("measure") is Measure.COOLING
        measure = "afkøling" if cooling else "returtemperatur"
        limit = " tabellens grænse" if self.value("by_table") else ""
        energy_unit = cooling_unit(self.value("energy_unit"))
        fixed_per = self.value("fixed_per")
        return {
            "unit": "boliger" if fixed_per == "dwellings" else FACTS[fixed_per].unit,
            "one": "bolig" if fixed_per == "dwellings" else FACTS[fixed_per].unit,
            "worse": f"{measure} {'under' if cooling else 'over'}{limit}",
            "better": f"{measure} {'over' if cooling else 'under'}{limit}",
            "pays": "betales" if limit else "°C betales",
            "earns": "trækkes" if limit else "°C trækkes",
            "energy_unit": energy_unit,
            "usual": danish.number(rounded(COOLING_CONSTANTS[energy_unit])),
            "vat": "med" if self.value("with_vat") else "uden",
            "due": "med forfald" if self.value("rates") else "Kunderne betaler hver måned efter forbrug.",
            "table": _table_read(self.value("table") or ()),
        }

    def adjust(self) -> None:
        month_before = self._month
        self._let_day_and_month_follow()
        self._suggest_due_days(month_before)
        kroner = f"kr. pr. {FACTS[self.value('energy_unit')].unit}"
        for name in ("surcharge", "deduction"):
            self.blanks[f"{name}_limit"].setVisible(not self.value("by_table"))
            given = self.blanks[f"{name}_given"]
            if isinstance(given, ChoiceEditor):
                given.box.setItemText(given.keys.index(Given.KRONER), kroner)

    def _let_day_and_month_follow(self) -> None:
        """Prices usually begin with the heating year, so the one follows the other until both have been chosen."""
        first = self.value("first")
        month = self.value("year_starts")
        if first and first != self._first:
            self._chosen.add("first")
            if first.day == 1 and "year_starts" not in self._chosen:
                self.blanks["year_starts"].set_value(first.month)
        elif month != self._month:
            self._chosen.add("year_starts")
            if "first" not in self._chosen:
                self.blanks["first"].set_value(date(self._first.year, month, 1))
        self._first = self.value("first") or self._first
        self._month = self.value("year_starts")

    def _suggest_due_days(self, month_before: int) -> None:
        """A due day that is still the suggested one follows the number of rates and the heating year."""
        rates = self.value("rates")
        before = even_due_days(self._rates, month_before)
        if (rates, self._month) != (self._rates, month_before):
            for number, day in enumerate(even_due_days(rates, self._month)):
                if number >= len(before) or self.value(f"due_{number}") == before[number]:
                    self.blanks[f"due_{number}"].set_value(day)
        self._rates = rates
        for number in range(MOST_RATES):
            self.blanks[f"due_{number}"].setVisible(number < rates)

    def _ask_about_the_year(self) -> None:
        self.add_card("Varmeåret", "Skal sidste år afregnes her, så begynd med det års priser og dets første dag.")
        self.ask(
            "Priserne gælder fra {first} og varmeåret begynder {year_starts}",
            first=day_blank("Gælder fra"),
            year_starts=choice_blank("Varmeåret begynder", YEAR_STARTS),
        )
        vat = choice_blank("Priserne er", {False: "uden moms", True: "med moms"})
        self.ask("Priserne herunder er {with_vat}", with_vat=vat)

    def _ask_about_fixed_charges(self) -> None:
        def by_area() -> bool:
            return bool(self.value("fixed_per") == "area")

        self.topics[QuestionGroup.FIXED] = self.add_card(
            "Faste bidrag", more="trin, loft eller ét beløb efter størrelse"
        )
        self.ask(
            "Abonnementet er {subscription} kr. om året, | og målerleje eller abonnement pr. måler er {meter} kr.",
            subscription=price_blank("Abonnement"),
            meter=price_blank("Målerleje"),
        )
        self.ask(
            "Det faste bidrag er {fixed} kr. om året pr. {fixed_per}",
            fixed=price_blank("Fast bidrag"),
            fixed_per=choice_blank("Fast bidrag er pr.", _FIXED_PER),
        )
        self.ask(
            "For kælder betales {basement} {basement_given} (tomt: ingenting).",
            when=by_area,
            basement=price_blank("Kælder"),
            basement_given=choice_blank("Kælder regnes i", _AREA_GIVEN),
        )
        self.ask(
            "For erhvervsareal betales {business} {business_given} (tomt: som bolig).",
            when=by_area,
            business=price_blank("Erhverv"),
            business_given=choice_blank("Erhverv regnes i", _AREA_GIVEN),
        )
        self._ask_for_steps("band", "For det, der ligger over {} $unit, er prisen {} kr. pr. $one.", "Trin")
        self.ask(
            "Der betales for mindst {floor} og højst {cap} $unit.",
            rare=True,
            floor=number_blank("Mindst"),
            cap=number_blank("Højst"),
        )
        self._ask_for_steps("size", "Ejendomme til og med {} $unit betaler i stedet {} kr. om året i alt.", "Størrelse")

    def _ask_for_steps(self, name: str, text: str, title: str) -> None:
        """Asks for limits with their prices, a sentence for each. One more comes when the last is begun."""
        for number in range(MOST_STEPS):
            limit = f"{name}_limit_{number}"
            price = f"{name}_price_{number}"
            blanks = {limit: number_blank(f"{title} {number + 1}"), price: price_blank(f"{title} {number + 1}, pris")}
            sentence = text.format(_placeholder(limit), _placeholder(price))
            self.ask(sentence, blanks, when=partial(self._step_is_reached, name, number), rare=True)

    def _step_is_reached(self, name: str, number: int) -> bool:
        """Whether to show a step: the first always, and another once the one before it or any later is begun."""
        if number == 0:
            return True
        for step in range(number - 1, MOST_STEPS):
            if self.is_filled(f"{name}_limit_{step}") or self.is_filled(f"{name}_price_{step}"):
                return True
        return False

    def _ask_about_use(self) -> None:
        self.topics[QuestionGroup.ENERGY] = self.add_card("Forbrug")
        self.ask(
            "Varmen koster {energy} kr. pr. {energy_unit}",
            energy=price_blank("Varmepris"),
            energy_unit=choice_blank("Varmeprisen er pr.", _ENERGY_UNITS),
        )
        self.ask(
            "Desuden betales {water} kr. pr. m³ fjernvarmevand.",
            when=lambda: self.value("energy_unit") != "m3",
            water=price_blank("Vandpris"),
        )

    def _ask_about_motivation(self) -> None:
        def has_motivation() -> bool:
            return self.value("measure") is not Measure.NONE

        def by_cooling() -> bool:
            return self.value("measure") is Measure.COOLING

        self.topics[QuestionGroup.MOTIVATION] = self.add_card(
            "Afkøling og returtemperatur", more="hele grader og undtagelser"
        )
        self.ask("Værket har {measure}", measure=choice_blank("Motivationstarif", _MEASURES))
        for name, title, text in (
            ("surcharge", "Tillæg", "Ved $worse {0} $pays {1} {2} pr. grad, højst {3} %."),
            ("deduction", "Fradrag", "Ved $better {0} $earns {1} {2} fra pr. grad, højst {3} %."),
        ):
            given = {Given.PERCENT: "% af forbrugsbidraget", Given.KRONER: "kr. pr. MWh"}
            blanks = {
                f"{name}_limit": number_blank(f"{title}, grænse", 4),
                name: number_blank(f"{title} pr. grad", 5),
                f"{name}_given": choice_blank(f"{title} regnes i", given),
                f"{name}_cap": number_blank(f"{title}, højst", 3),
            }
            self.ask(text.format(*map(_placeholder, blanks)), blanks, when=has_motivation)
        limits = {False: "de samme for alle", True: "afhængige af fremløbet, efter en tabel"}
        self.ask("Grænserne er {by_table}", when=has_motivation, by_table=choice_blank("Grænserne er", limits))
        self._ask_about_the_table()
        sources = {True: "målerens energi og m³", False: "målerens fremløb og retur"}
        self.ask(
            "Afkølingen regnes af {from_energy}", when=by_cooling, from_energy=choice_blank("Afkøling af", sources)
        )
        self.ask(
            "Formlen er $energy_unit × {constant} / m³ (tomt: $usual).",
            when=lambda: by_cooling() and self.value("from_energy"),
            rare=True,
            constant=number_blank("Konstant", 6),
        )
        self.ask("Graderne tælles {degrees}", when=has_motivation, rare=True, degrees=choice_blank("Grader", _DEGREES))
        exempt = FlagEditor("Intet tillæg eller fradrag i det år, hvor kunden flytter eller tilsluttes")
        self.ask("", when=has_motivation, rare=True, whole_years_only=exempt)

    def _ask_about_the_table(self) -> None:
        def by_table() -> bool:
            return self.value("measure") is not Measure.NONE and self.value("by_table")

        def has_targets() -> bool:
            rows = self.value("table") if by_table() else None
            return bool(rows) and all("target" in limits for limits in rows or ())

        def has_only_targets() -> bool:
            return has_targets() and all(limits["low"] == limits["high"] for limits in self.value("table"))

        self.ask("", when=by_table, table=named("Tabel", TableEditor()))
        self.ask("$table", when=lambda: by_table() and self.value("table"))
        self.ask(
            "Grænserne ligger {zone_below} grader under og {zone_above} grader over den forventede temperatur.",
            when=has_only_targets,
            zone_below=number_blank("Grader under", 3),
            zone_above=number_blank("Grader over", 3),
        )
        starts = {False: "grænsen", True: "den forventede temperatur"}
        self.ask(
            "Uden for grænserne tælles graderne fra {from_target}",
            when=has_targets,
            from_target=choice_blank("Tælles fra", starts),
        )

    def _ask_about_rates(self) -> None:
        counts = {count: danish.count(count, "rate", "rater") for count in range(1, MOST_RATES + 1)}
        days: dict[str, Editor] = {}
        for number in range(MOST_RATES):
            days[f"due_{number}"] = named(f"Rate {number + 1} forfalder", DueDayEditor())
        self._rates_card = self.add_card("Aconto")
        self.ask(
            "Aconto opkræves i {rates} $due " + " ".join(map(_placeholder, days)),
            days,
            rates=choice_blank("Aconto om året", counts | {0: "ingen rater"}),
        )

    def _ask_about_connection(self) -> None:
        self.topics[QuestionGroup.CONNECTION] = self.add_card("Tilslutning")
        self.ask(
            "Tilslutning koster {connection} kr. plus {per_m2} kr. pr. m² bolig og erhverv.",
            connection=price_blank("Tilslutningsbidrag"),
            per_m2=price_blank("Tilslutning pr. m²"),
        )
        self.ask(
            "For arealet betales dog mindst {connection_minimum} kr.",
            connection_minimum=price_blank("Mindstebeløb for tilslutning"),
        )
        self.ask(
            "Stikledningen koster {per_metre} kr. pr. meter ud over de første {free_metres} meter.",
            per_metre=price_blank("Stikledning pr. meter"),
            free_metres=number_blank("Meter med i prisen", 3),
        )
        self.ask("Graver kunden selv, trækkes {self_dug} kr. fra pr. meter.", self_dug=price_blank("Selvgravning"))
        self.ask(
            "", signed_price_holds=FlagEditor("Priserne i et underskrevet tilbud gælder, også når taksterne ændres")
        )

    def _ask_about_fees(self) -> None:
        def fees(*roles: FeeRole) -> dict[str, Editor]:
            return {role.value: number_blank(USUAL_FEES[role], 7, kroner=True) for role in roles}

        self.topics[QuestionGroup.FEES] = self.add_card("Gebyrer")
        self.ask(
            "En rykker koster {reminder} kr., og et lukkevarsel {shutoff_notice} kr. De er momsfri.",
            fees(FeeRole.REMINDER, FeeRole.SHUTOFF_NOTICE),
        )
        self.ask(
            "En inkassomeddelelse koster {collection_notice} kr., og en lukning {shutoff} kr. De er også momsfri.",
            fees(FeeRole.COLLECTION_NOTICE, FeeRole.SHUTOFF),
        )
        self.ask(
            "En flytning koster {move} kr., en genåbning {reopening} kr. | "
            "og en betalingsordning {payment_plan} kr. $vat moms.",
            fees(FeeRole.MOVE, FeeRole.REOPENING, FeeRole.PAYMENT_PLAN),
        )
        self.ask(
            "Renten ved for sen betaling er Nationalbankens udlånsrente plus {interest_margin} procentpoint.",
            interest_margin=number_blank("Morarente", 3),
        )


def _placeholder(blank: str) -> str:
    """How a sentence marks the place of a blank: its name in braces."""
    return "{" + blank + "}"


def _table_read(rows: tuple[Mapping[str, object], ...]) -> str:
    """How the pasted table was understood, by its first row."""
    if not rows:
        return ""
    first = NeutralRow.model_validate(rows[0])
    supply = "alle fremløb" if first.up_to is None else f"fremløb til og med {danish.number(first.up_to)} °C"
    counted = danish.count(len(rows), "række", "rækker")
    return f"Læst som {counted}. Den første: {zone(first.low, first.high)} ved {supply}."
