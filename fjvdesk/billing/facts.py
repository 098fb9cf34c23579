"""Looks up the facts that a sheet names, and tests its conditions on them."""

from collections.abc import Callable, Mapping
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from fjvdesk.billing.area import NO_AREA, Area, area_of
from fjvdesk.billing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff.charge import Condition, Conditions
from fjvdesk.tariff.sheet import OwnFact, Sheet

Value = Decimal | int | bool | str | None


class Derived(NamedTuple):
    """A quantity that is not simply given, with how it came about."""

    value: Decimal
    working: str


JobFacts = Mapping[str, Value | Callable[[], Value | Derived]]


class Facts:
    """A fact is worked out when a charge first asks for it, so one that the sheet never uses may be missing."""

    def __init__(self, sheet: Sheet, premises: Premises, job: JobFacts | None = None) -> None:
        self.sheet, self.premises, self.job = sheet, premises, job or {}
        self._areas: dict[bool, Area] = {}
        self.workings: dict[str, str] = {}  # of the derived facts that have been asked for

    def area(self, *, reduced: bool = False) -> Area:
        reduced = reduced and self.premises.reduced_capacity_kw is not None
        if self.sheet.area is None:
            raise Missing("Takstbladet har ingen arealregel.")
        if reduced not in self._areas:
            self._areas[reduced] = area_of(self.sheet.area, self.premises, reduced=reduced)
        return self._areas[reduced]

    def area_if_known(self, *, reduced: bool = False) -> Area | None:
        try:
            return self.area(reduced=reduced)
        except Missing:
            return None

    def value(self, name: str) -> Decimal | int | bool | str:
        found = self._look_up(name)
        if found is None:
            fact = self.sheet.known_facts[name]
            field = fact.made_from[0] if fact.made_from else name
            text = self.sheet.known_facts.get(field, fact).text
            raise Missing(f"»{text}« mangler. Takstbladet kræver oplysningen.", field=field)
        return found

    def number(self, name: str) -> Decimal:
        return Decimal(self.value(name))

    def hold(self, conditions: Conditions) -> bool:
        """A missing fact matters only when every other condition holds."""
        missing = None
        for name, condition in conditions.items():
            try:
                if not fits(self.value(name), condition):
                    return False
            except Missing as error:
                missing = missing or error
        if missing:
            raise missing
        return True

    def _look_up(self, name: str) -> Value:
        premises = self.premises
        if name in self.job:
            given = self.job[name]
            found = given() if callable(given) else given
            if isinstance(found, Derived):
                found, self.workings[name] = found
            return found
        if name in ("area", "reduced_area"):
            return self.area(reduced=name == "reduced_area").m2
        if name in ("bbr_area", "dwelling_area", "business_area", "basement_area") and not premises.parts:
            agreed = "Et aftalt areal er ikke nok, da en af priserne går efter BBR-arealet."
            raise Missing(NO_AREA if premises.agreed_m2 is None else f"{NO_AREA} {agreed}", field="parts")
        if name == "zone":
            return self._chosen(name, premises.zone) if premises.zone else ""
        if name == "mean_use_mwh":
            years = premises.earlier_use_mwh[-self.sheet.mean_use_years :]
            return rounded(sum(years, Decimal(0)) / len(years), 3) if years else premises.normal_year_mwh
        if own := next((fact for fact in self.sheet.facts if fact.id == name), None):
            return self._own(own)
        stated: Value = getattr(premises, name)
        return stated

    def _own(self, fact: OwnFact) -> Value:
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
        expected = "true eller false" if fact.kind == "flag" else "et tal, der ikke er negativt"
        raise Refused(f"»{fact.text}« er angivet som »{text}«, men skal være {expected}.", field=fact.id)

    def _chosen(self, name: str, choice: str) -> str:
        fact = self.sheet.known_facts[name]
        if choice not in fact.choices:
            known = danish.listing(list(fact.choices))
            raise Refused(f"{fact.text} »{choice}« findes ikke i takstbladet. Vælg mellem {known}.", field=name)
        return choice


def is_one_of(value: Decimal | int | bool | str, texts: tuple[str, ...]) -> bool:
    if isinstance(value, bool):
        return str(value).lower() in texts
    return value in texts if isinstance(value, str) else any(value == Decimal(text) for text in texts)


def fits(value: Decimal | int | bool | str, condition: Condition) -> bool:
    if condition.one_of and not is_one_of(value, condition.one_of):
        return False
    return isinstance(value, str) or (
        (condition.at_least is None or value >= condition.at_least)
        and (condition.above is None or value > condition.above)
        and (condition.up_to is None or value <= condition.up_to)
        and (condition.below is None or value < condition.below)
    )
