"""The causes of a changed bill as the window lists them, each with what to say on the telephone."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from fjvdesk.billing.metering.degree_days import scaled
from fjvdesk.billing.metering.weather import Weather
from fjvdesk.billing.pricing.lines import Line, measure
from fjvdesk.billing.statements.causes import BillChange, BilledYear, Cause, Share
from fjvdesk.core import danish
from fjvdesk.core.units import ENERGY_UNITS, WATER, as_billed
from fjvdesk.letters.heat.bill_change import CAUSES, higher_or_lower, signed
from fjvdesk.office.budget.settings import weather
from fjvdesk.office.session.books import Books
from fjvdesk.office.yearend.why import Basis, Why

_ALWAYS_LISTED = (Cause.AREA, Cause.PRICES, Cause.COOLING, Cause.ONE_OFF)
_UNKNOWN = {
    Cause.PRICES: "Kan ikke opgøres uden sidste års regning.",
    Cause.ONE_OFF: "Kan ikke opgøres uden sidste års regning.",
    Cause.COOLING: "Sidste års afkøling kendes ikke.",
}


@dataclass(frozen=True)
class WhyRow:
    text: str
    amount: Decimal | None  # none where it cannot be told
    reason: str
    working: str = ""
    is_total: bool = False


def headline(why: Why) -> str:
    """The answer in one sentence."""
    if why.change is None:
        return "Regningen kan ikke sammenlignes med sidste års"
    comparison = higher_or_lower(why.change.difference)
    if why.basis == Basis.REPRICED:
        return f"Med samme priser er regningen {comparison} sidste års"
    return f"Regningen er {comparison} sidste års"


def method(why: Why) -> str:
    """How the amounts were found."""
    prices = "Dage, vejr, forbrug og areal regnes med sidste års priser, og prisændringer med årets mængder."
    if why.basis == Basis.REPRICED:
        prices = "Alt regnes med årets priser."
    return f"Én ting ændres ad gangen, oppefra og ned. {prices} Tabellen er med moms, regnestykkerne uden."


def rows(books: Books, why: Why) -> list[WhyRow]:
    """From last year's bill, over each cause, to this year's."""
    change = why.change
    if change is None:
        return []
    uses = (Cause.WEATHER, Cause.OWN_USE) if change.weather_known else (Cause.USE,)
    listed = {*uses, *_ALWAYS_LISTED, *change.by_cause}
    remark = ", regnet med årets priser" if why.basis == Basis.REPRICED else ""
    table = [_total_row("Sidste år", change.before, remark)]
    for cause in Cause:
        if cause in why.unknown and not change.amount(cause):
            table.append(WhyRow(CAUSES[cause], None, _UNKNOWN[cause]))
        elif cause in listed:
            shares = [share for share in change.shares if share.cause == cause]
            reason = _reason(cause, shares, change, weather(books))
            table.append(WhyRow(CAUSES[cause], change.amount(cause), reason, "\n".join(map(_working, shares))))
    table.append(_total_row("I år", change.now))
    return table


def _total_row(text: str, year: BilledYear, remark: str = "") -> WhyRow:
    working = [f"{line.text}: {danish.kroner(line.amount)} ({line.working})" for line in year.bill.lines]
    working.append(f"Moms: {danish.kroner(year.bill.vat)}")
    return WhyRow(text, year.bill.total, f"{year.used_in}{remark}", "\n".join(working), is_total=True)


def _reason(cause: Cause, shares: Sequence[Share], change: BillChange, climate: Weather) -> str:
    before = change.before
    now = change.now
    if cause == Cause.DAYS and before.period.days != now.period.days:
        return f"{now.period.days} dage mod {before.period.days} sidste år."
    if cause == Cause.WEATHER:
        return _weather_reason(change, climate)
    if cause in (Cause.OWN_USE, Cause.USE):
        return _use_reason(change, climate)
    if not shares:
        return "Ingen forskel."
    changes = [_what_changed(cause, share) for share in shares if _is_direct(cause, share)]
    return "; ".join(changes or [_name(share) for share in shares])


def _weather_reason(change: BillChange, climate: Weather) -> str:
    before = change.before.used_in
    now = change.now.period
    expected = climate.weight(before) * climate.normal.weight(now)
    actual = climate.weight(now) * climate.normal.weight(before)
    if not expected or actual == expected:
        return "Vejret krævede lige så meget varme som sidste år."
    percent = danish.number(abs(scaled(Decimal(100), actual / expected - 1)), 1)
    if actual > expected:
        return f"Det var koldere. Vejret krævede {percent} % mere varme."
    return f"Det var mildere. Vejret krævede {percent} % mindre varme."


def _use_reason(change: BillChange, climate: Weather) -> str:
    unit = _unit(change.now)

    def in_unit(kwh: Decimal) -> str:
        return measure(as_billed(kwh, "kWh", unit), unit)

    sentence = f"Brugt {in_unit(change.now.kwh)} mod {in_unit(change.before.kwh)}."
    old_weight = climate.weight(change.before.used_in)
    if change.weather_known and old_weight:
        expected = scaled(change.before.kwh, climate.weight(change.now.period) / old_weight)
        sentence += f" Samme vaner havde givet {in_unit(expected)}."
    return sentence


def _unit(year: BilledYear) -> str:
    """The unit that the heat is billed in. It is water only where the kWh merely stand for the m³."""
    usage = [line for line in year.bill.lines if line.group == "usage"]
    for line in usage:
        if line.unit in ENERGY_UNITS:
            return line.unit
    water = sum(line.quantity for line in usage if line.unit == WATER)
    return WATER if water and abs(as_billed(year.kwh, "kWh", WATER) - water) < 1 else "MWh"


def _is_direct(cause: Cause, share: Share) -> bool:
    """Whether the cause lies in the charge itself. A motivation tariff also follows the charges that it is taken of."""
    line = (share.new_lines or share.old_lines)[0]
    return line.group != "motivation" or cause == Cause.COOLING


def _what_changed(cause: Cause, share: Share) -> str:
    name = _name(share)
    if not share.old_lines:
        return f"{name} kun i år"
    if not share.new_lines:
        return f"{name} kun sidste år"
    old = share.old_lines[-1]
    new = share.new_lines[-1]
    if new.group == "motivation":
        return f"{_temperature(new)}, sidste år {danish.in_sentence(_temperature(old))}"
    if len(share.old_lines) > 1 or len(share.new_lines) > 1 or old.unit != new.unit or new.unit == "%":
        return name
    if cause == Cause.PRICES and old.price != new.price:
        return f"{name} {danish.price(new.price)} mod {danish.price(old.price)} kr. uden moms"
    if old.quantity != new.quantity:
        return f"{name} {measure(new.quantity, new.unit)} mod {measure(old.quantity, old.unit)}"
    return name


def _temperature(line: Line) -> str:
    """A motivation line's working begins with the temperature that was judged."""
    return line.working.partition(" mod ")[0]


def _name(share: Share) -> str:
    line = (share.new_lines or share.old_lines)[0]
    has_variants = line.group == "motivation" or len({other.text for other in share.new_lines}) > 1
    return line.text.rsplit(", ", 1)[0] if has_variants else line.text


def _working(share: Share) -> str:
    before = " + ".join(line.working for line in share.old_lines) or "intet"
    now = " + ".join(line.working for line in share.new_lines) or "intet"
    return f"{_name(share)}: {signed(share.amount)} kr. med moms\n    Sidste år: {before}\n    I år: {now}"
