"""The sentences that explain a customer's year."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.billed_use import reworded
from fjvdesk.billing.aconto.instalments import Rate, RateKind
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.letters.heat.instalment import use_text
from fjvdesk.letters.passages.use_chart import against_last_year, caption
from fjvdesk.office.aconto.one_off import Waiting
from fjvdesk.office.budget.overview import PropertyOverview
from fjvdesk.office.payments.bill_states import BillState
from fjvdesk.tariff import describe


def headline(overview: PropertyOverview) -> str:
    """How the year ended or is heading: by its statement if issued, else by the forecast, else by the budget."""
    outlook = overview.outlook
    forecast = overview.forecast
    if issued := overview.issued:
        used = measure(overview.in_unit(issued.kwh), overview.unit)
        text = f"Opgørelse nr. {issued.number} lyder på {used} og {danish.kroner(issued.total)}"
        return text + _balance(issued.balance, danish.kroner)
    if outlook is None:
        return overview.obstacle
    if forecast is None or outlook.total is None or outlook.kwh is None:
        budget = f"Budgettet for {overview.name} er {danish.kroner(outlook.budget)}"
        return budget if outlook.working else f"{budget} Der er endnu ingen aflæsninger at lave en prognose af."
    money = danish.kroner if forecast.complete else _about
    begins = f"{overview.name} endte på" if forecast.complete else f"I dette tempo ender {overview.name} på"
    text = f"{begins} {measure(overview.in_unit(outlook.kwh), overview.unit)} og {money(outlook.total)}"
    return text + _balance(outlook.balance, money)


def _balance(balance: Decimal | None, money: Callable[[Decimal], str]) -> str:
    if not balance:
        return ""
    return f" Det giver {money(abs(balance))} {'i efterbetaling' if balance > 0 else 'tilbage til kunden'}."


def use_note(overview: PropertyOverview) -> str:
    if not any(figure is not None for figure in (*overview.use.now, *overview.use.before)):
        return "Ingen hele måneder er aflæst endnu."
    if overview.corrected.corrected and overview.corrected.totals:
        note = f"Korrigeret for vejret: {against_last_year(overview.corrected)}"
    else:
        note = caption(overview.use)
    return reworded(note, overview.sold_in)


def cooling_note(overview: PropertyOverview) -> str:
    outlook = overview.outlook
    verdict = overview.forecast.statement.verdict if overview.forecast else None
    if outlook and verdict and outlook.motivation is not None and outlook.degree_worth is not None:
        name = "Retur" if verdict.rule.measure == "return" else "Afkøling"
        zone = describe.zone(verdict.limits.low, verdict.limits.high)
        effect = "hverken tillæg eller fradrag"
        if outlook.motivation:
            effect = f"{_about(abs(outlook.motivation))} i {'tillæg' if outlook.motivation > 0 else 'fradrag'}"
        worth = f"En grad uden for neutralområdet er {_about(outlook.degree_worth)} værd."
        return f"{name} {danish.number(verdict.measured, 2)} °C mod {zone} giver {effect}. {worth}"
    if outlook and outlook.returned is not None:
        return f"Retur {danish.number(outlook.returned, 2)} °C. Der regnes ikke motivationstarif for perioden."
    if any(figure is not None for figure in overview.temperatures.values):
        return ""
    if overview.temperatures.cooling:
        return "Afkølingen vises, når måleren er aflæst med både energi og m³."
    return "Returtemperaturen vises, når måleren er aflæst med m³ og temperaturtællerne E8 og E9."


def budget_note(overview: PropertyOverview) -> str:
    plan = overview.plan
    if plan is None:
        return "Ingen rater."
    if plan.kind == RateKind.USE:
        return f"Kunden betaler månedsvis efter forbrug. {danish.kroner(plan.billed)} er opkrævet."
    sentences = [f"Budget {danish.kroner(plan.budget.total)}, heraf opkrævet {danish.kroner(plan.billed)}"]
    if plan.left_over > 0:
        sentences.append(f"{danish.kroner(plan.left_over)} af budgettet har ingen rate og afregnes på opgørelsen.")
    return " ".join([*sentences, reworded(use_text(plan.budget), overview.sold_in)])


def next_rate(overview: PropertyOverview) -> str:
    """The rate, and what is really paid that day if the account makes it another sum."""
    payment = overview.next_rate
    if payment is None:
        return ""
    rate = danish.kroner(payment.rate.amount)
    day = danish.day(payment.rate.due)
    all_drawn = payment.drawn == payment.rate.amount and payment.by_hand == 0
    all_by_hand = payment.by_hand == payment.rate.amount and payment.drawn == 0
    if all_drawn or all_by_hand:
        return f"Næste rate er {rate} den {day}."
    ways = []
    if payment.drawn:
        ways.append(f"{danish.kroner(payment.drawn)} trækkes")
    if payment.by_hand:
        ways.append(f"{danish.kroner(payment.by_hand)} betaler kunden selv")
    return f"Næste rate, {day}: {danish.listing(ways) or 'Intet skal betales'}. Selve raten er {rate}"


def waiting_note(charges: Sequence[Waiting]) -> str:
    named = [f"{charge.line.text} ({danish.kroner(charge.line.amount)} uden moms)" for charge in charges]
    return f"Venter på næste opgørelse: {danish.listing(named)}." if named else ""


def rate_status(rate: Rate, today: date, bills: Mapping[int, BillState]) -> str:
    if rate.document and rate.document in bills:
        return f"{bills[rate.document].text} · regning nr. {rate.document}"
    if rate.billed:
        return f"Opkrævet, regning nr. {rate.document}" if rate.document else "Opkrævet i det tidligere system"
    if not rate.amount:
        return "Intet at opkræve"
    return "Planlagt" if rate.due >= today else "Ikke opkrævet"


def _about(amount: Decimal) -> str:
    return f"ca. {danish.number(rounded(amount, 0))} kr."
