"""Sheets made to hold beyond their own dates, for expectations. Nothing is ever billed on these."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from typing import Any, TypeVar

from fjvdesk.core.models import YamlModel
from fjvdesk.core.periods import DAY, Period
from fjvdesk.tariff.charge import Charge, Dated
from fjvdesk.tariff.sheet import Sheet, Tariff

D = TypeVar("D", bound=Dated)
M = TypeVar("M", bound=YamlModel)


def without_gaps(tariff: Tariff, year: Period) -> Tariff:
    """The tariff in which a sheet that ends within the year holds on, at its last prices, until the next begins."""
    ends = [sheet.period.first - DAY for sheet in tariff.sheets[1:]]
    ends.append(year.last)
    sheets = []
    for sheet, end in zip(tariff.sheets, ends, strict=True):
        if sheet.period.last in year:
            sheets.append(holding(sheet, Period(sheet.period.first, min(end, year.last))))
        else:
            sheets.append(sheet)
    return Tariff(tuple(sheets))


def holding(sheet: Sheet, days: Period) -> Sheet:
    """The sheet with its ends moved out to hold `days`, and with them the prices that reach those ends."""
    valid = sheet.period
    if valid.overlap(days) == days:
        return sheet

    def moved(dated: D) -> D:
        first = dated.first
        if first and first <= valid.first:
            first = min(first, days.first)
        last = dated.last
        if last and last >= valid.last:
            last = max(last, days.last)
        return _changed(dated, first=first, last=last)

    def running(charges: Sequence[Charge]) -> tuple[Charge, ...]:
        return tuple(
            _changed(charge, valid=charge.valid and moved(charge.valid), prices=tuple(map(moved, charge.prices)))
            for charge in charges
        )

    return _changed(sheet, valid=moved(sheet.valid), yearly=running(sheet.yearly), usage=running(sheet.usage))


def as_from(sheet: Sheet, day: date) -> Sheet:
    """The sheet as a new customer meets it on `day`: the price of that day stands in for those that have expired.

    A charge that has ended is left out. One whose price comes back, as winter's does, goes by the seasons and stays.
    """

    def current(charge: Charge) -> Charge:
        coming = [price for price in charge.prices if price.period.last >= day]
        net_prices = [price.net_price for price in charge.prices]
        levels = [level for level, _ in groupby(net_prices)]
        is_seasonal = len(set(levels)) < len(levels)
        if not coming or len(coming) == len(charge.prices) or is_seasonal:
            return charge
        earliest = min(charge.prices, key=lambda price: price.period.first)
        coming.sort(key=lambda price: price.period.first)
        return _changed(charge, prices=(_changed(coming[0], first=earliest.first), *coming[1:]))

    def still_due(charges: Sequence[Charge]) -> tuple[Charge, ...]:
        running = {charge.id for charge in charges if charge.period.last >= day}
        return tuple(current(charge) for charge in charges if charge.id in running)

    return _changed(sheet, yearly=still_due(sheet.yearly), usage=tuple(map(current, sheet.usage)))


def _changed(model: M, **new: Any) -> M:
    """An unchecked copy with other values. Unlike `model_copy`, it leaves the cached periods behind."""
    return model.model_construct(**{name: getattr(model, name) for name in type(model).model_fields} | new)
