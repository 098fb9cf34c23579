"""New sheets made from a sheet: next year's, one with other prices, and one for another period."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish, periods
from fjvdesk.core.models import Location, path_of, validated
from fjvdesk.core.money import ONE, rounded, with_vat
from fjvdesk.core.periods import DAY, LATEST, Period, add_months
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.prices import GROUPS, Price, prices
from fjvdesk.tariff.sheet import SECTIONS, Sheet
from fjvdesk.tariff.write import Data, as_data, value_at


def next_year(
    sheet: Sheet,
    percent: Decimal | Mapping[str, Decimal] = Decimal(0),
    *,
    indexes: Mapping[int, tuple[Decimal, Decimal]] | None = None,
    first: date | None = None,
    seasons: bool = True,
    example: bool = False,
) -> Sheet:
    """The sheet that follows `sheet`, from `first` (by default where it ends) to that heating year's end.

    `percent` is one for all prices but the fees, or one for each key of GROUPS. `indexes` gives, by position in
    `sheet.indexes`, the old and the new index value, which go before any percentage. With `seasons`, prices that change
    within the year do so on the same days next year; without, the last one goes on.
    """
    first = first or following_day(sheet)
    if first <= sheet.period.first:
        raise Refused(f"Det nye takstblad skal begynde efter {danish.day(sheet.period.first)}.", field="first")
    year = _heating_year(sheet, first)
    by_group = percent if isinstance(percent, Mapping) else dict.fromkeys(GROUPS.keys() - {"fees"}, percent)
    factors = {group: 1 + Decimal(rise) / 100 for group, rise in by_group.items()}
    indexed = _index_factors(sheet, indexes or {})
    if any(factor < 0 for factor in factors.values()):
        raise Refused("En pris kan ikke falde med mere end 100 %.")

    def factor(price: Price) -> Decimal:
        if price.group in SECTIONS and price.id in indexed:
            return indexed[price.id]
        return factors.get(price.group, ONE)

    data = as_data(scaled(sheet, factor))
    for position, (_, new) in (indexes or {}).items():
        data["indexes"][position]["value"] = new
    years = year.first.year - _heating_year(sheet, sheet.period.first).first.year
    for charge in _charges(data):
        dated = charge.get("prices", [])
        if seasons and all(price.get("from", date.min) < first for price in dated):
            _move(dated, years)
    data |= {
        "example": example,
        "source": f"{'Eksempel på takster' if example else 'Takstblad'} {periods.year_name(year)}",
    }
    return _starting(data, Period(first, LATEST if sheet.period.last == LATEST else year.last))


def _index_factors(sheet: Sheet, indexes: Mapping[int, tuple[Decimal, Decimal]]) -> dict[str, Decimal]:
    """What each indexed charge's price is multiplied by. An index that goes from 120 to 126 gives 1.05."""
    factors: dict[str, Decimal] = {}
    for position, (old, new) in indexes.items():
        if old <= 0 or new <= 0:
            raise Refused("Et indekstal skal være større end nul.", field=f"index_{position}")
        factors |= dict.fromkeys(sheet.indexes[position].charges, new / old)
    return factors


def following_day(sheet: Sheet) -> date:
    """The day after the sheet ends. An open-ended sheet is taken to end with its first heating year."""
    if sheet.period.last == LATEST:
        return _heating_year(sheet, sheet.period.first).last + DAY
    return sheet.period.last + DAY


def from_day(sheet: Sheet, day: date) -> Sheet:
    """The rest of the sheet as one of its own, to hold a price change within the year."""
    if day not in sheet.period or day == sheet.period.first:
        raise Refused(f"Vælg en dag efter takstbladets første. Det gælder {sheet.period}.", field="first")
    return _starting(as_data(sheet), Period(day, sheet.period.last))


def adopted(sheet: Sheet, utility: str, first: date) -> Sheet:
    """Another utility's sheet as a start for one's own, at its latest prices."""
    data = as_data(sheet) | {"utility": utility, "source": ""}
    return _starting(data, Period(first, LATEST))


def ending(sheet: Sheet, last: date) -> Sheet:
    return sheet.changed(valid=sheet.valid.changed(last=last))


def scaled(sheet: Sheet, factor: Callable[[Price], Decimal]) -> Sheet:
    """Each price times its factor, to the øre or finer. A printed price with VAT follows."""
    data = as_data(sheet)
    for price in prices(sheet):
        times = factor(price)
        if times == 1:
            continue
        entry = value_at(data, price.location)
        key = "price" if "price" in entry else "price_with_vat"
        entry[key] = rounded(entry[key] * times, price.decimals)
        was_printed = entry.pop("printed_with_vat", None) is not None
        if was_printed and key == "price" and price.vat:
            entry["printed_with_vat"] = rounded(with_vat(entry[key]), price.decimals)
    return validated(Sheet, data)


def stated_price(price: Price) -> tuple[Decimal, bool]:
    """The price as the sheet writes it, and whether that is with VAT."""
    if price.priced.price is None and price.priced.price_with_vat is not None:
        return price.priced.price_with_vat, True
    return price.net, False


def with_prices(sheet: Sheet, new_prices: Mapping[Location, Decimal], since: date) -> Sheet:
    """The sheet with these prices, each given as `stated_price` gives the old one.

    Refuses a price whose own period is over before `since`, as it would change nothing.
    """
    data = as_data(sheet)
    for price in prices(sheet):
        if price.location not in new_prices:
            continue
        entry = value_at(data, price.location)
        if entry.get("to") and entry["to"] < since:
            text = f"Denne pris gælder kun til {danish.day(entry['to'])}. Lad feltet stå tomt."
            raise Refused(text, field=path_of(price.location))
        _, is_with_vat = stated_price(price)
        entry["price_with_vat" if is_with_vat else "price"] = new_prices[price.location]
        entry.pop("printed_with_vat", None)
    return validated(Sheet, data)


def confirmed(sheet: Sheet, locations: list[Location]) -> Sheet:
    """The sheet in which the values at these places are no longer marked as assumed."""
    data = as_data(sheet)
    for location in locations:
        value_at(data, location).pop("assumed", None)
    return validated(Sheet, data)


def years_to(sheet: Sheet, year: Period) -> int:
    """How many years the sheet must move to hold in that heating year."""
    if sheet.period.overlap(year):
        return 0
    return year.first.year - periods.year_of(sheet.period.first, year.first.month)


def transplanted(sheet: Sheet, year: Period) -> Sheet:
    """The sheet as if it had held for all of another heating year, with its dates moved along."""
    data = as_data(sheet)
    years = years_to(sheet, year)
    for charge in _charges(data):
        valid = charge.get("valid", {})
        for key, edge in (("from", sheet.period.first), ("to", sheet.period.last)):
            if valid.get(key) == edge:
                del valid[key]
        _move([valid, *charge.get("prices", [])], years)
    return _starting(data | {"year_starts": year.first.month}, year)


def with_conditions_moved(sheet: Sheet, years: int) -> Sheet:
    """The sheet with the dates in its conditions that many years later, for connections that are moved as far."""
    data = as_data(sheet)
    for rule in (*_charges(data), *data.get("motivation", [])):
        limits = rule.get("when", {}).get("connected", {})
        for relation, day in limits.items():
            limits[relation] = add_months(day, 12 * years)
    return validated(Sheet, data)


def as_on(sheet: Sheet, day: date, year: Period) -> Sheet:
    """The charges and prices of one day, as if they held for a whole heating year."""
    data = as_data(_starting(as_data(sheet), Period(day, day)))
    for charge in _charges(data):
        charge.pop("valid", None)
    return validated(Sheet, data | {"valid": {"from": year.first, "to": year.last}, "year_starts": year.first.month})


def forget(data: Data, gone: set[str]) -> None:
    """Takes charges that the sheet no longer has out of whatever names them."""
    gone = gone - {charge["id"] for charge in _charges(data)}
    holders = [*_charges(data), *data.get("motivation", []), *data.get("indexes", []), data.get("terms", {})]
    for holder in holders:
        for key in holder.keys() & {"of", "applies_to", "charges", "prepaid"}:
            holder[key] = [name for name in holder[key] if name not in gone]


def forget_rules(data: Data, gone: list[Data]) -> None:
    """Takes motivation rules that the sheet no longer has out of the limits that name them."""
    kept = {rule.get("id", "motivation") for rule in data.get("motivation", [])}
    forget(data, {rule.get("id", "motivation") for rule in gone} - kept)


def _heating_year(sheet: Sheet, day: date) -> Period:
    return periods.heating_year(periods.year_of(day, sheet.year_starts), sheet.year_starts)


def _charges(data: Data) -> list[Data]:
    return [charge for section in SECTIONS for charge in data.get(section, [])]


def _period(dated: Data) -> Period:
    return Period.of(dated.get("from"), dated.get("to"))


def _move(dated: list[Data], years: int) -> None:
    """Moves the dates that many years. An end moves as the day after it does, so that 29 February leaves no gap."""
    for entry in dated:
        if "from" in entry:
            entry["from"] = add_months(entry["from"], 12 * years)
        if "to" in entry:
            entry["to"] = add_months(entry["to"] + DAY, 12 * years) - DAY


def _starting(data: Data, period: Period) -> Sheet:
    """The sheet for `period`: without what does not run then, and with dated prices that cover it."""
    data["valid"] = {"from": period.first, "to": None if period.last == LATEST else period.last}
    data.pop("filed", None)
    _keep_charges(data, lambda charge: bool(_period(charge.get("valid", {})).overlap(period)))
    # Dropping one charge can leave another without its base.
    while not all(map(_has_its_base, [*_charges(data), *data.get("motivation", [])])):
        _keep_charges(data, _has_its_base)
        rules = data.get("motivation", [])
        data["motivation"] = list(filter(_has_its_base, rules))
        forget_rules(data, rules)
    for charge in _charges(data):
        _fit(charge, period)
    data["indexes"] = [index for index in data.get("indexes", []) if index["charges"]]
    return validated(Sheet, data)


def _has_its_base(charge: Data) -> bool:
    """Whether a percentage, a limit or a motivation rule still names a charge. A plain charge needs none."""
    return charge.get("of") != [] and charge.get("applies_to") != []


def _keep_charges(data: Data, is_kept: Callable[[Data], bool]) -> None:
    for section in SECTIONS:
        charges = data.get(section, [])
        gone = {charge["id"] for charge in charges if not is_kept(charge)}
        data[section] = [charge for charge in charges if charge["id"] not in gone]
        for charge in data[section]:
            # Another section may have a charge of the same id, which `forget` would take this one for.
            for key in charge.keys() & {"of", "applies_to"}:
                charge[key] = [name for name in charge[key] if name not in gone]
        forget(data, gone)


def _fit(charge: Data, period: Period) -> None:
    """Fits the charge's dates and dated prices to the period. A single price that is left becomes a flat one."""
    valid = charge.pop("valid", {})
    if valid.get("from", date.max) <= period.first:
        del valid["from"]
    if valid:
        charge["valid"] = valid
    dated = sorted(charge.pop("prices", []), key=_period)
    if not dated:
        return
    kept = [price for price in dated if _period(price).overlap(period)]
    if not kept:
        begun = [price for price in dated if _period(price).first <= period.first]
        kept = [begun[-1] if begun else dated[0]]
    if len(kept) == 1:
        charge |= {key: value for key, value in kept[0].items() if key not in ("from", "to")}
        return
    kept[0]["from"] = period.first
    kept[-1]["to"] = None if period.last == LATEST else period.last
    charge["prices"] = kept
