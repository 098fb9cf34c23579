"""The sentences that explain a customer's year."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.letters.heat.instalment import use_text
from fjvdesk.letters.passages.use_chart import against_last_year, caption
from fjvdesk.office.aconto.one_off import Waiting
from fjvdesk.office.budget.overview import PropertyOverview
from fjvdesk.tariff import describe


def headline(shown: PropertyOverview) -> str:
    outlook, heading = shown.outlook, shown.forecast
    if issued := shown.issued:
        used = measure(shown.in_unit(issued.kwh), shown.unit)
        text = f"Opgørelse nr. {issued.number} lyder på {used} og {danish.kroner(issued.total)}"
        return text + _balance(issued.balance, danish.kroner)
    if outlook is None:
        return shown.obstacle
    if heading is None or outlook.total is None or outlook.kwh is None:
        budget = f"Budgettet for {shown.name} er {danish.kroner(outlook.budget)}"
        return budget if outlook.working else f"{budget} Der er endnu ingen aflæsninger at lave en prognose af."
    money = danish.kroner if heading.complete else _about
    begins = f"{shown.name} endte på" if heading.complete else f"I dette tempo ender {shown.name} på"
    text = f"{begins} {measure(shown.in_unit(outlook.kwh), shown.unit)} og {money(outlook.total)}"
    return text + _balance(outlook.balance, money)


def _balance(balance: Decimal | None, money: Callable[[Decimal], str]) -> str:
    if not balance:
        return ""
    return f" Det giver {money(abs(balance))} {'i efterbetaling' if balance > 0 else 'tilbage til kunden'}."


def use_note(shown: PropertyOverview) -> str:
    if not any(each is not None for each in (*shown.use.now, *shown.use.before)):
        return "Ingen hele måneder er aflæst endnu."
    if shown.corrected.corrected and shown.corrected.totals:
        return f"Korrigeret for vejret: {against_last_year(shown.corrected)}"
    return caption(shown.use)


def cooling_note(shown: PropertyOverview) -> str:
    outlook, verdict = shown.outlook, shown.forecast and shown.forecast.statement.verdict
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
    if any(each is not None for each in shown.temperatures.values):
        return ""
    if shown.temperatures.cooling:
        return "Afkølingen vises, når måleren er aflæst med både energi og m³."
    return "Returtemperaturen vises, når måleren er aflæst med m³ og temperaturtællerne E8 og E9."


def budget_note(shown: PropertyOverview) -> str:
    if (plan := shown.plan) is None:
        return "Ingen rater."
    if plan.kind == "use":
        return f"Kunden betaler månedsvis efter forbrug. {danish.kroner(plan.billed)} er opkrævet."
    sentences = [f"Budget {danish.kroner(plan.budget.total)}, heraf opkrævet {danish.kroner(plan.billed)}"]
    if plan.left_over > 0:
        sentences.append(f"{danish.kroner(plan.left_over)} af budgettet har ingen rate og afregnes på opgørelsen.")
    return " ".join([*sentences, use_text(plan.budget)])


def next_rate(shown: PropertyOverview) -> str:
    """The rate, and what is really paid that day if the account makes it another sum."""
    payment = shown.next_rate
    if payment is None:
        return ""
    rate = danish.kroner(payment.rate.amount)
    day = danish.day(payment.rate.due)
    if {payment.drawn, payment.by_hand} == {payment.rate.amount, 0}:
        return f"Næste rate er {rate} den {day}."
    ways = []
    if payment.drawn:
        ways.append(f"{danish.kroner(payment.drawn)} trækkes")
    if payment.by_hand:
        ways.append(f"{danish.kroner(payment.by_hand)} betaler kunden selv")
    return f"Næste rate, {day}: {danish.listing(ways) or 'Intet skal betales'}. Selve raten er {rate}"


def waiting_note(charges: Sequence[Waiting]) -> str:
    named = [f"{each.line.text} ({danish.kroner(each.line.amount)} uden moms)" for each in charges]
    return f"Venter på næste opgørelse: {danish.listing(named)}." if named else ""


def rate_status(rate: Rate, today: date) -> str:
    if rate.billed:
        return f"Opkrævet, regning nr. {rate.document}" if rate.document else "Opkrævet i det tidligere system"
    if not rate.amount:
        return "Intet at opkræve"
    return "Planlagt" if rate.due >= today else "Ikke opkrævet"


def _about(amount: Decimal) -> str:
    return f"ca. {danish.number(rounded(amount, 0))} kr."
