"""An installation's readings, estimates, outages and temperatures, as one list by date."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from sqlmodel import col, select

from fjvdesk.billing.aconto.cooling import cooling_of
from fjvdesk.billing.metering.meters import REGISTERS, Meter, Reading, ReadingOrigin
from fjvdesk.billing.metering.use import Metering
from fjvdesk.billing.pricing.motivation import COLDEST, HOTTEST
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.ledger.statements import issued_statements
from fjvdesk.office.register.heading import OUTAGES, meters_of, outages_of
from fjvdesk.office.register.readings import whole_meters
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import payers_of
from fjvdesk.store.tables.metering import GivenTemperatures, StoredEstimate, StoredOutage


class MeterBookKind(StrEnum):
    READING = "reading"
    ESTIMATE = "estimate"
    OUTAGE = "outage"
    TEMPERATURES = "temperatures"


@dataclass(frozen=True, slots=True)
class Noted:
    """One line of the meter book."""

    kind: MeterBookKind
    id: int  # a reading has its meter's
    day: date
    note: str
    meter: Meter | None = None
    reading: Reading | None = None
    kwh: Decimal | None = None  # this and the temperatures are since the reading before
    supply: Decimal | None = None
    returned: Decimal | None = None
    period: Period | None = None
    cooling: Decimal | None = None


def meter_book(books: Books, installation_id: int) -> list[Noted]:
    """All that is noted about the installation's meters, newest first."""
    meters = whole_meters(books, meters_of(books, installation_id))
    book = [noted for meter in meters.values() for noted in _readings(meter)]
    for estimate in books.session.exec(select(StoredEstimate).where(StoredEstimate.installation_id == installation_id)):
        note = f"Skøn for {estimate.period}"
        if estimate.reason:
            note += f": {estimate.reason}"
        meter = meters.get(estimate.meter_id or 0)
        book.append(Noted(MeterBookKind.ESTIMATE, estimate.id, estimate.period.last, note, meter, kwh=estimate.kwh))
    for outage in outages_of(books, installation_id):
        note = f"{OUTAGES[outage.reason]}, {outage.period}"
        book.append(Noted(MeterBookKind.OUTAGE, outage.id, outage.first_day, note, period=outage.period))
    for given in _given_temperatures(books, installation_id):
        noted = Noted(
            kind=MeterBookKind.TEMPERATURES,
            id=given.id,
            day=given.period.last,
            note=f"Temperaturer for {given.period}",
            supply=given.supply,
            returned=given.returned,
            period=given.period,
        )
        book.append(noted)
    book.sort(key=lambda noted: noted.day)
    book.reverse()
    return book


def _readings(meter: Meter) -> Iterator[Noted]:
    metering = Metering([meter])
    day_before: date | None = None
    for reading in meter.readings:
        use = metering.use_if_known(Period(day_before + DAY, reading.day)) if day_before else None
        heat = use if use and not use.volume_alone else None
        yield Noted(
            kind=MeterBookKind.READING,
            id=meter.id or 0,
            day=reading.day,
            note=", ".join(_marks(meter, reading)),
            meter=meter,
            reading=reading,
            kwh=heat.kwh if heat else None,
            supply=heat.supply_temp if heat else None,
            returned=heat.return_temp if heat else None,
            cooling=cooling_of(use) if use else None,
        )
        day_before = reading.day


def _marks(meter: Meter, reading: Reading) -> Iterator[str]:
    """What is special about the reading."""
    if reading.day + DAY == meter.period.first:
        yield "Sat op"
    if reading.day == meter.period.last:
        yield "Taget ned"
    rolled = [rollover.register for rollover in meter.rollovers if rollover.day == reading.day]
    for register in dict.fromkeys(rolled):
        yield f"{REGISTERS[register]} løbet rundt"
    if reading.origin == ReadingOrigin.ESTIMATED:
        yield "Skønnet"


def give_temperatures(
    books: Books,
    installation_id: int,
    period: Period,
    supply: Decimal | None,
    returned: Decimal | None,
    *,
    replacing: int | None = None,
) -> None:
    """Stores typed temperatures. They replace the measured means on the statements that end within the period."""
    means = {"supply": supply, "returned": returned}
    refuse_any(
        Problem(f"Temperaturen skal ligge mellem {COLDEST} og {HOTTEST} °C.", field=name)
        for name, value in means.items()
        if value is not None and not COLDEST <= value <= HOTTEST
    )
    if supply is None and returned is None:
        raise Refused("Angiv mindst én temperatur.", field="returned")
    if supply is not None and returned is not None and returned >= supply:
        raise Refused("Returtemperaturen skal være lavere end fremløbet.", field="returned")
    if period.last < period.first:
        raise Refused("Perioden slutter, før den begynder.", field="last_day")
    for other in _given_temperatures(books, installation_id):
        if other.id == replacing or other.period == period:
            books.session.delete(other)
        elif other.period.overlap(period):
            raise Refused(f"Der er allerede temperaturer for {other.period}. Ret dem i stedet.", field="first_day")
    books.add(
        GivenTemperatures(
            installation_id=installation_id,
            first_day=period.first,
            last_day=period.last,
            supply=supply,
            returned=returned,
        )
    )
    named = (("fremløb", supply), ("retur", returned))
    text = ", ".join(f"{name} {danish.number(value)} °C" for name, value in named if value is not None)
    books.log(f"Temperaturer indtastet for {period}: {text}", installation_id=installation_id)


def end_outage(books: Books, outage_id: int, last_day: date | None) -> None:
    """Gives an outage its last day. This is for one of several meters that never comes up again."""
    outage = books.get(StoredOutage, outage_id)
    if last_day and last_day < outage.first_day:
        raise Refused(f"Perioden begynder først {danish.day(outage.first_day)}.", field="last_day")
    outage.last_day = last_day
    books.log(f"{OUTAGES[outage.reason]}, rettet til {outage.period}", installation_id=outage.installation_id)


def delete_noted(books: Books, kind: MeterBookKind, noted_id: int) -> None:
    """Deletes an estimate, an outage or temperatures."""
    noted: StoredEstimate | StoredOutage | GivenTemperatures
    if kind == MeterBookKind.ESTIMATE:
        noted = books.get(StoredEstimate, noted_id)
        name = "Skøn"
    elif kind == MeterBookKind.OUTAGE:
        noted = books.get(StoredOutage, noted_id)
        name = "Periode uden måler"
    else:
        noted = books.get(GivenTemperatures, noted_id)
        name = "Temperaturer"
    books.session.delete(noted)
    books.log(f"{name}, {noted.period}, slettet", installation_id=noted.installation_id)


def _given_temperatures(books: Books, installation_id: int) -> list[GivenTemperatures]:
    query = select(GivenTemperatures).where(GivenTemperatures.installation_id == installation_id)
    return list(books.session.exec(query.order_by(col(GivenTemperatures.first_day))))


def days_to_settle(books: Books, installation_id: int) -> Period:
    """What a typed figure most likely concerns: the latest ended statement that is not issued, or else this year's."""
    payers = payers_of(books, installation_id)
    this_year = books.tariff.year_of(books.today)
    settled_to = {statement.last_day for statement in issued_statements(books, None, [installation_id])}
    waiting = []
    for year in (this_year - 1, this_year):
        for obligation in payers.during(books.tariff.year(year)):
            if books.tariff.covers(obligation.period) and obligation.period.last not in settled_to:
                waiting.append(obligation.period)
    if ended := [period for period in waiting if period.last <= books.today]:
        return ended[-1]
    return waiting[0] if waiting else books.tariff.year(this_year)
