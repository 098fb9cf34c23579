"""An installation's use over any period, from its meters and from estimates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from fjvdesk.billing.metering.degree_days import NormalYear, scaled
from fjvdesk.billing.metering.meters import ESTIMATED, Meter, MeterError, Reading, Register
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.core.units import DECIMALS, WATER, EnergyUnit, MeterUnit, as_billed

ESTIMATE = "Skøn"


@dataclass(frozen=True)
class Estimate:
    """Stands in for a failed meter, or for all meters when it names none."""

    period: Period
    energy: Decimal
    unit: EnergyUnit = "kWh"
    volume: Decimal | None = None
    meter: str | None = None


@dataclass(frozen=True)
class Outage:
    """Days without a meter and without heat. The meter still counts, except for a charge that stops without one."""

    period: Period
    # Taken down for rebuilding or for good: not for arrears, and not a first meter that is late.
    by_choice: bool = False


@dataclass(frozen=True)
class Stretch:
    """One meter's, or one estimate's, running totals at both ends of some days."""

    meter: Meter | None
    unit: MeterUnit
    start: Reading
    end: Reading
    error: MeterError | None = None  # the meter's, on all of these days

    @property
    def period(self) -> Period:
        return Period(self.start.day + DAY, self.end.day)

    @property
    def name(self) -> str:
        return self.meter.number if self.meter else ESTIMATE

    def quantity(self, unit: str) -> Decimal | None:
        """What was used, in that unit: what the meter showed, less any proved error."""
        shown = self._shown(unit)
        if self.error is None or shown is None:
            return shown
        if unit in ("m3", WATER) and self.unit != WATER and not self.error.in_volume:
            return shown
        return self.error.corrected(shown, DECIMALS[unit])

    def _shown(self, unit: str) -> Decimal | None:
        """Each end is rounded first, so that adjoining periods add up to the whole."""
        start = self.start
        end = self.end
        if unit in ("m3", WATER) and self.unit == WATER:
            return rounded(end.energy) - rounded(start.energy)
        if unit not in ("m3", WATER):
            return as_billed(end.energy, self.unit, unit) - as_billed(start.energy, self.unit, unit)
        if start.volume is None or end.volume is None:
            return None
        return rounded(end.volume) - rounded(start.volume)

    def rise(self, register: Register) -> Decimal | None:
        """How much the register has counted, if it is known at both ends."""
        start = getattr(self.start, register)
        end = getattr(self.end, register)
        return None if start is None or end is None else Decimal(end - start)


@dataclass(frozen=True)
class Use:
    """What an installation used over a period, a stretch for each meter or estimate."""

    stretches: tuple[Stretch, ...]

    def quantity(self, unit: str) -> Decimal:
        """What was used, in kWh, MWh, GJ or m3."""
        whole = Decimal(0)
        for stretch in self.stretches:
            if (part := stretch.quantity(unit)) is None:
                source = f"måler {stretch.name}" if stretch.meter else "skønnet"
                raise Missing(f"Volumen (m³) mangler for {source} {stretch.period}. Indtast det.", field="volume")
            whole += part
        return whole

    def billable(self, unit: str) -> Decimal:
        """The quantity that a price may be put on. A meter with volume alone has measured no energy."""
        for stretch in self.stretches:
            if stretch.unit == WATER and unit != "m3":
                raise Refused(
                    f"Måler {stretch.name} måler kun m³, men takstbladet regner i {unit}. "
                    "Ret målerens enhed, eller giv ejendommen en pris pr. m³ under Takster.",
                    field="sheet",
                )
        return self.quantity(unit)

    @property
    def volume_alone(self) -> bool:
        """Whether any of it comes from a meter that counts no energy."""
        return any(stretch.unit == WATER for stretch in self.stretches)

    @property
    def kwh(self) -> Decimal:
        return self.quantity("kWh")

    @property
    def as_measured(self) -> tuple[Decimal, str]:
        """The quantity and unit that the customer knows from the meter."""
        if self.volume_alone and self.volume is not None:
            return rounded(self.volume), WATER
        return self.kwh, "kWh"

    @property
    def volume(self) -> Decimal | None:
        return None if any(stretch.quantity("m3") is None for stretch in self.stretches) else self.quantity("m3")

    @property
    def estimated(self) -> bool:
        return any(ESTIMATED in (stretch.start.origin, stretch.end.origin) for stretch in self.stretches)

    @property
    def supply_temp(self) -> Decimal | None:
        return self._mean("e8")

    @property
    def return_temp(self) -> Decimal | None:
        return self._mean("e9")

    def _mean(self, register: Register) -> Decimal | None:
        """The mean temperature: what E8 or E9 has counted, divided by the water. 28,000 over 400 m³ is 70 °C."""
        water = weighted = Decimal(0)
        for stretch in self.stretches:
            volume = stretch.rise("volume")
            product = stretch.rise(register)
            if stretch.meter and volume is not None and product is not None:
                water += volume
                weighted += product
            elif stretch.meter and stretch.rise("energy"):
                return None
        # A register that stands still while water flows is not counting. It does not mean 0 °C.
        return rounded(weighted / water) if water and weighted else None


@dataclass(frozen=True)
class Metering:
    """All that tells what an installation used."""

    meters: Sequence[Meter]
    estimates: Sequence[Estimate] = ()
    outages: Sequence[Outage] = ()
    normal: NormalYear = field(default_factory=NormalYear)
    tolerance_days: int = 0  # how far off a reading may be and still stand for a period's start or end

    @property
    def meter_periods(self) -> list[Period]:
        """The days on which each meter counts, mounted or taken down."""
        return [*(meter.period for meter in self.meters), *(outage.period for outage in self.outages)]

    def meter_count(self, day: date, *, resting_too: bool = True) -> int:
        """The meters that count on a day. A resting one has been taken down by choice."""
        counted = [meter.period for meter in self.meters]
        counted += [outage.period for outage in self.outages if resting_too or not outage.by_choice]
        return max(1, sum(day in period for period in counted))

    def unheated(self, period: Period) -> list[Period]:
        """The days on which no meter is up and no estimate stands in for one."""
        heated = [meter.period for meter in self.meters] + [estimate.period for estimate in self.estimates]
        return _only_in(period, [outage.period for outage in self.outages], heated)

    def resting(self, period: Period) -> list[Period]:
        """The days on which every meter has been taken down by choice."""
        counted = [meter.period for meter in self.meters]
        counted += [outage.period for outage in self.outages if not outage.by_choice]
        return _only_in(period, [outage.period for outage in self.outages if outage.by_choice], counted)

    def use(self, period: Period) -> Use:
        is_plain = len(self.meters) == 1 and not self.estimates and not self.meters[0].errors
        if is_plain and self.meters[0].period.holds(period):
            return Use((self._measured(self.meters[0], period),))  # by far the usual case, and asked for every month
        stretches = []
        for meter in self.meters:
            if mounted := meter.period.overlap(period):
                replaced = [estimate.period for estimate in self.estimates if estimate.meter in (None, meter.number)]
                for working in mounted.without(replaced):
                    stretches += [self._measured(meter, days) for days in working.cut(meter.error_periods)]
        for estimate in self.estimates:
            if days := estimate.period.overlap(period):
                start = self._estimated(estimate, days.first - DAY)
                end = self._estimated(estimate, days.last)
                stretches.append(Stretch(None, estimate.unit, start, end))
        known = [stretch.period for stretch in stretches]
        known += [outage.period for outage in self.outages]
        if gaps := period.without(known):
            raise Missing(
                f"Der er ingen måler eller aflæsninger for {gaps[0]}. Indtast aflæsningerne, eller registrér et skøn.",
                field="readings",
            )
        return Use(tuple(sorted(stretches, key=lambda stretch: stretch.start.day)))

    def volume_alone(self, period: Period) -> bool:
        """Whether a meter that counts no energy is up on any of those days."""
        return any(meter.unit == WATER and meter.period.overlap(period) for meter in self.meters)

    def use_if_known(self, period: Period) -> Use | None:
        try:
            return self.use(period)
        except Refused:
            return None

    def _measured(self, meter: Meter, days: Period) -> Stretch:
        start = self._reading(meter, days.first - DAY)
        end = self._reading(meter, days.last)
        stretch = Stretch(meter, meter.unit, start, end, meter.error_on(days.first) if meter.errors else None)
        if end.energy < start.energy or (stretch.rise("volume") or 0) < 0:
            raise Refused(
                f"Måler {meter.number} står lavere {danish.day(end.day)} end det, der er afregnet til "
                f"{danish.day(start.day)}. Ret aflæsningen eller den tidligere opgørelse.",
                field="readings",
            )
        return stretch

    def _reading(self, meter: Meter, day: date) -> Reading:
        if reading := meter.at(day, self.normal, self.tolerance_days):
            return reading
        if not meter.readings:
            nearest = "Måleren har ingen aflæsninger."
        elif day > meter.readings[-1].day:
            nearest = f"Den seneste er fra {danish.day(meter.readings[-1].day)}."
        else:
            nearest = f"Den første er fra {danish.day(meter.readings[0].day)}."
        raise Missing(
            f"Måler {meter.number} mangler en aflæsning pr. {danish.day(day)}. {nearest} "
            "Indtast aflæsningen, eller registrér et skøn.",
            field="readings",
        )

    def _estimated(self, estimate: Estimate, day: date) -> Reading:
        share = self.normal.share(Period(estimate.period.first, day), estimate.period)
        volume = None if estimate.volume is None else scaled(estimate.volume, share)
        return Reading(day, scaled(estimate.energy, share), volume, origin=ESTIMATED)


def _only_in(period: Period, spans: Sequence[Period], others: Sequence[Period]) -> list[Period]:
    """The period's days that lie in one of `spans` and in none of `others`."""
    if not spans:
        return []
    return period.without([*period.without(spans), *others])
