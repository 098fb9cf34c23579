"""Looks up the facts that a sheet names, and tests its conditions on them."""

from collections.abc import Callable, Mapping
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from fjvdesk.billing.pricing.area import NO_AREA, Area, area_of
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff.charge import Conditions, FactValue, as_number
from fjvdesk.tariff.facts import AREAS_OF_PARTS
from fjvdesk.tariff.sheet import OwnFact, Sheet

Value = FactValue | None


class Derived(NamedTuple):
    """A quantity that is not simply given, with how it came about."""

    value: Decimal
    working: str


JobFacts = Mapping[str, Value | Callable[[], Value | Derived]]
"""The facts of one calculation, such as a pipe's length. A function is called only if its fact is asked for."""


class Facts:
    """The facts of one property and one job, under one sheet.

    A fact is worked out when a charge first asks for it, so one that the sheet never uses may be missing.
    """

    def __init__(self, sheet: Sheet, premises: Premises, job: JobFacts | None = None) -> None:
        self.sheet = sheet
        self.premises = premises
        self.job = job or {}
        self._areas: dict[bool, Area] = {}
        self.workings: dict[str, str] = {}  # of the derived facts that have been asked for

    def area(self, *, reduced: bool = False) -> Area:
        reduced = reduced and self.premises.reduced_capacity_kw is not None
        if self.sheet.area is None:
            raise Missing("Takstbladet har ingen arealregel.")
        if reduced not in self._areas:
            self._areas[reduced] = area_of(self.sheet.area, self.premises, self.uses(), reduced=reduced)
        return self._areas[reduced]

    def uses(self) -> dict[str, str]:
        """The sheet's uses with their names. A part with any other use is refused."""
        known = self.sheet.known_uses
        for part in (*self.premises.parts, *self.premises.parts_on_same_pipe):
            if part.priced_use not in known:
                choices = danish.listing([f"{text} ({use})" for use, text in known.items()])
                raise Refused(
                    f"Anvendelsen »{part.use}« findes ikke i takstbladet. Vælg mellem {choices}.", field="parts"
                )
        return known

    def area_if_known(self, *, reduced: bool = False) -> Area | None:
        try:
            return self.area(reduced=reduced)
        except Missing:
            return None

    def value(self, name: str) -> FactValue:
        value = self._look_up(name)
        if value is None:
            fact = self.sheet.known_facts[name]
            field = fact.made_from[0] if fact.made_from else name
            text = self.sheet.known_facts.get(field, fact).text
            raise Missing(f"»{text}« mangler. Takstbladet kræver oplysningen.", field=field)
        return value

    def number(self, name: str) -> Decimal:
        return as_number(self.value(name))

    def hold(self, conditions: Conditions) -> bool:
        """Whether all the conditions hold. A missing fact matters only when every other condition does."""
        missing = None
        for name, condition in conditions.items():
            try:
                if not condition.fits(self.value(name)):
                    return False
            except Missing as error:
                missing = missing or error
        if missing:
            raise missing
        return True

    def _look_up(self, name: str) -> Value:
        premises = self.premises
        for own_fact in self.sheet.facts:
            if own_fact.id == name:
                return self._own(own_fact)
        if name in self.job:
            given = self.job[name]
            value = given() if callable(given) else given
            if isinstance(value, Derived):
                self.workings[name] = value.working
                return value.value
            return value
        if name in ("area", "reduced_area"):
            return self.area(reduced=name == "reduced_area").m2
        if name in ("bbr_area", "dwelling_area", "business_area", "basement_area") and not premises.parts:
            agreed = "Et aftalt areal er ikke nok, da en af priserne går efter BBR-arealet."
            raise Missing(NO_AREA if premises.agreed_m2 is None else f"{NO_AREA} {agreed}", field="parts")
        if name in AREAS_OF_PARTS:
            self.uses()  # refuses a part whose use the sheet does not know
        if name == "zone":
            return self._chosen(name, premises.zone) if premises.zone else ""
        if name == "mean_use_mwh":
            return self._mean_use_mwh()
        # Only a statement or a budget has a year's use, and then it is among the job's facts.
        is_year_use = self.sheet.known_facts[name].scope == "year"
        stated: Value = None if is_year_use else getattr(premises, name)
        return stated

    def _mean_use_mwh(self) -> Decimal | None:
        """The mean of the latest years' use, or else the normal year's."""
        years = self.premises.earlier_use_mwh[-self.sheet.mean_use_years :]
        if not years:
            return self.premises.normal_year_mwh
        return rounded(sum(years, Decimal(0)) / len(years), 3)

    def _own(self, fact: OwnFact) -> Value:
        """The value of a fact that the sheet defines itself, which the premises store as text."""
        text = self.premises.facts.get(fact.id, fact.default)
        if text is None:
            return False if fact.kind == "flag" else None
        if fact.kind == "choice":
            return self._chosen(fact.id, text)
        if fact.kind == "flag" and text.lower() in ("true", "false"):
            return text.lower() == "true"
        try:
            if fact.kind == "number" and 0 <= Decimal(text) < 10**12:
                return Decimal(text)
        except InvalidOperation:
            pass
        expected = "true (ja) eller false (nej)" if fact.kind == "flag" else "et tal, der ikke er negativt"
        raise Refused(f"»{fact.text}« er angivet som »{text}«, men skal være {expected}.", field=fact.id)

    def _chosen(self, name: str, choice: str) -> str:
        fact = self.sheet.known_facts[name]
        if choice not in fact.choices:
            known = danish.listing(list(fact.choices))
            raise Refused(f"{fact.text} »{choice}« findes ikke i takstbladet. Vælg mellem {known}.", field=name)
        return choice
