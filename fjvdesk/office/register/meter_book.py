"""An installation's readings, estimates, outages and temperatures, as one list by date."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from sqlmodel import col, select

from fjvdesk.billing.aconto.cooling import cooling_of
from fjvdesk.billing.metering.meters import REGISTERS, Meter, Reading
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

MeterBookKind = Literal["reading", "estimate", "outage", "temperatures"]


@dataclass(frozen=True, slots=True)
class Noted:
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
    """Newest first."""
    meters = whole_meters(books, meters_of(books, installation_id))
    found = [noted for meter in meters.values() for noted in _readings(meter)]
    for row in books.session.exec(select(StoredEstimate).where(StoredEstimate.installation_id == installation_id)):
        note = ": ".join(filter(None, [f"Skøn for {row.period}", row.reason]))
        found.append(Noted("estimate", row.id, row.period.last, note, meters.get(row.meter_id or 0), kwh=row.kwh))
    for outage in outages_of(books, installation_id):
        note = f"{OUTAGES[outage.reason]}, {outage.period}"
        found.append(Noted("outage", outage.id, outage.first_day, note, period=outage.period))
    for given in _given(books, installation_id):
        days = given.period
        note = f"Temperaturer for {days}"
        found.append(
            Noted("temperatures", given.id, days.last, note, supply=given.supply, returned=given.returned, period=days)
        )
    return sorted(found, key=lambda each: each.day)[::-1]


def _readings(meter: Meter) -> Iterator[Noted]:
    metering, before = Metering([meter]), None
    for reading in meter.readings:
        day = reading.day
        marks = {"Sat op": day + DAY == meter.period.first, "Taget ned": day == meter.period.last}
        marks |= {f"{REGISTERS[each.register]} løbet rundt": True for each in meter.rollovers if each.day == day}
        marks["Skønnet"] = reading.origin == "estimated"
        use = metering.use_if_known(Period(before + DAY, day)) if before else None
        since = (use.kwh, use.supply_temp, use.return_temp) if use and not use.volume_alone else (None, None, None)
        note = ", ".join(text for text, holds in marks.items() if holds)
        yield Noted(
            "reading", meter.id or 0, day, note, meter, reading, *since, cooling=cooling_of(use) if use else None
        )
        before = day


def give_temperatures(
    books: Books,
    installation_id: int,
    period: Period,
    supply: Decimal | None,
    returned: Decimal | None,
    *,
    replacing: int | None = None,
) -> None:
    """They replace the measured means on the statements that end within the period."""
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
    for other in _given(books, installation_id):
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
    """For one of several meters that never comes up again, so that it stops counting."""
    outage = books.get(StoredOutage, outage_id)
    if last_day and last_day < outage.first_day:
        raise Refused(f"Perioden begynder først {danish.day(outage.first_day)}.", field="last_day")
    outage.last_day = last_day
    books.log(f"{OUTAGES[outage.reason]}, rettet til {outage.period}", installation_id=outage.installation_id)


def delete_noted(books: Books, kind: MeterBookKind, key: int) -> None:
    """An estimate, an outage or temperatures."""
    row: StoredEstimate | StoredOutage | GivenTemperatures
    if kind == "estimate":
        row, name = books.get(StoredEstimate, key), "Skøn"
    elif kind == "outage":
        row, name = books.get(StoredOutage, key), "Periode uden måler"
    else:
        row, name = books.get(GivenTemperatures, key), "Temperaturer"
    books.session.delete(row)
    books.log(f"{name}, {row.period}, slettet", installation_id=row.installation_id)


def _given(books: Books, installation_id: int) -> list[GivenTemperatures]:
    query = select(GivenTemperatures).where(GivenTemperatures.installation_id == installation_id)
    return list(books.session.exec(query.order_by(col(GivenTemperatures.first_day))))


def days_to_settle(books: Books, installation_id: int) -> Period:
    """What a typed figure most likely concerns: the latest ended statement that is not issued, or else this year's."""
    payers = payers_of(books, installation_id)
    year, issued = books.tariff.year_of(books.today), issued_statements(books, None, [installation_id])
    periods = [each.period for number in (year - 1, year) for each in payers.during(books.tariff.year(number))]
    waiting = [
        each for each in periods if books.tariff.covers(each) and all(row.last_day != each.last for row in issued)
    ]
    ended = [each for each in waiting if each.last <= books.today]
    return ended[-1] if ended else next(iter(waiting), books.tariff.year(year))
