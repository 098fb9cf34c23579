"""One-off contributions: a connection, a later extension, and the development of new plots."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from pydantic import Field

from fjvdesk.billing.pricing import charges
from fjvdesk.billing.pricing.area import Area
from fjvdesk.billing.pricing.facts import Derived, Facts, JobFacts
from fjvdesk.billing.pricing.lines import Bill, Line
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.models import Day, Quantity, YamlModel
from fjvdesk.core.money import rounded, split
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.tariff.charge import Charge
from fjvdesk.tariff.sheet import SECTIONS, Section, Sheet, Tariff


class SharedStretch(YamlModel):
    """Metres of pipe that several properties share."""

    m: Quantity
    properties: int = Field(ge=1, le=100_000)


class ExistingNetwork(YamlModel):
    age_years: Quantity
    compliant: bool


class Pipework(YamlModel):
    pipe_m: Quantity | None = None
    dn: Quantity | None = None
    outer_mm: Quantity | None = None
    self_dug_m: Quantity = Decimal(0)
    extra_meters: int = Field(default=0, ge=0, le=10_000)
    actual_cost: Quantity | None = None
    outside_area: bool = False
    shared: tuple[SharedStretch, ...] = ()
    existing_network: ExistingNetwork | None = None


class OfferJob(Pipework):
    date: Day


class ExtensionJob(YamlModel):
    date: Day
    paid_m2: Quantity


class DevelopmentJob(YamlModel):
    date: Day
    cost: Quantity | None = None
    plots: int | None = Field(default=None, ge=1, le=100_000)


@dataclass(frozen=True)
class Quote:
    bill: Bill
    area: Area | None = None
    warnings: tuple[str, ...] = ()
    plot_shares: tuple[Decimal, ...] = ()  # with VAT, where the sheet splits a development per plot
    section: Section = "connection"
    unit_areas: tuple[tuple[str, Area], ...] = ()  # by door, where a property gets several customers


def price_offer(tariff: Tariff, premises: Premises, job: OfferJob) -> Quote:
    facts = Facts(tariff.on(job.date), premises, offer_facts(job))
    return Quote(_bill("connection", facts, job.date), facts.area_if_known(), warnings_of(facts.sheet, job))


def price_extension(tariff: Tariff, premises: Premises, job: ExtensionJob) -> Quote:
    def added() -> Derived:
        now = facts.area().m2
        working = f"arealet er nu {danish.number(now)} m², og der er betalt for {danish.number(job.paid_m2)} m²"
        return Derived(max(now - job.paid_m2, Decimal(0)), working)

    facts = Facts(tariff.on(job.date), premises, {"added_area": added})
    return Quote(_bill("extension", facts, job.date), facts.area_if_known(), section="extension")


def price_development(tariff: Tariff, job: DevelopmentJob) -> Quote:
    facts = Facts(tariff.on(job.date), Premises(), {"cost": job.cost, "plots": job.plots})
    bill = _bill("development", facts, job.date)
    return Quote(bill, plot_shares=plot_shares(facts, bill), section="development")


def plot_shares(facts: Facts, bill: Bill) -> tuple[Decimal, ...]:
    per_plot = facts.sheet.terms.development_per_plot
    return tuple(split(bill.total, [1] * int(facts.number("plots")))) if per_plot else ()


def needs_board(sheet: Sheet, work: Pipework) -> bool:
    return work.outside_area and sheet.terms.board_accepts_outside_area


def warnings_of(sheet: Sheet, work: Pipework) -> tuple[str, ...]:
    return ("Tilslutning uden for forsyningsområdet kræver bestyrelsens accept.",) if needs_board(sheet, work) else ()


def offer_facts(job: Pipework, supply_points: int = 1) -> JobFacts:
    def self_dug() -> Decimal:
        if job.pipe_m is not None and job.self_dug_m > job.pipe_m:
            raise Refused(
                f"Der kan ikke graves {danish.number(job.self_dug_m)} m, når stikledningen er "
                f"{danish.number(job.pipe_m)} m. Ret et af tallene.",
                field="self_dug_m",
            )
        return job.self_dug_m

    def pipe_share() -> Derived | Decimal | None:
        if job.pipe_m is None or not job.shared:
            return job.pipe_m
        shares = "".join(f" + {danish.number(stretch.m)} m delt af {stretch.properties}" for stretch in job.shared)
        metres = rounded(job.pipe_m + sum(stretch.m / stretch.properties for stretch in job.shared))
        return Derived(metres, f"egne {danish.number(job.pipe_m)} m{shares}")

    network = job.existing_network
    return {
        "pipe_m": job.pipe_m,
        "dn": job.dn,
        "outer_mm": job.outer_mm,
        "actual_cost": job.actual_cost,
        "supply_points": supply_points,
        "extra_meters": job.extra_meters + supply_points - 1,  # each further customer needs a meter
        "self_dug_m": self_dug,
        "pipe_share_m": pipe_share,
        "shared_pipe": bool(job.shared),
        "outside_area": job.outside_area,
        "at_cost": job.outside_area or job.actual_cost is not None,
        "network_age": network.age_years if network else None,
        "network_sound": bool(network and network.compliant),
    }


def one_off_lines(section: Section, priced: Sequence[tuple[Charge, Facts, date]]) -> list[Line]:
    """The lines of the charges that apply. Lines of no quantity are left out, but for one if there is no other.

    Each charge has its own facts and date, since a final calculation mixes two sheets.
    """
    lines: list[Line] = []
    missing = {}
    for charge, facts, day in priced:
        try:
            if charges.applies(charge, facts, day):
                terms = charges.terms(charge, facts, day, lines)
                lines += [charges.line_of(charge, section, term, estimate=charge.provisional) for term in terms]
        except Missing as error:  # gathered, so that a form can mark every empty field at once
            missing.update(dict.fromkeys(error.problems))
    if missing:
        raise Missing(*missing)
    return [line for line in lines if line.quantity] or lines[:1]


def bill_of(section: Section, priced: Sequence[tuple[Charge, Facts, date]]) -> Bill:
    lines = one_off_lines(section, priced)
    if not lines:
        what = SECTIONS[section].lower()
        raise Refused(
            f"Takstbladet har ingen pris for {what} i dette tilfælde. Har værket en, så tilføj den under Takster."
        )
    return Bill(tuple(lines))


def _bill(section: Section, facts: Facts, day: date) -> Bill:
    return bill_of(section, [(charge, facts, day) for charge in facts.sheet.charges(section)])
