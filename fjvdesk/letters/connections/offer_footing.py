"""The part of an offer that says what its price rests on. The slip to sign refers to it."""

from decimal import Decimal

from fjvdesk.billing.connections.footing import Footing
from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.tariff.sheet import Sheet

HEADING = "Det bygger prisen på"


def reservations(quote: Quote, sheet: Sheet, project: Project, footing: Footing) -> list[str]:
    """A sentence or two on each thing that can change the final price. An offer with none has a fixed price."""
    sentences = []
    if footing.measured:
        figures = [_figure(sheet, fact_id, value) for fact_id, value in footing.measured.items()]
        sentences.append(
            f"{'. '.join(figures)}. Bliver det anderledes, når arbejdet er udført, rettes prisen op eller ned."
        )
    if any(line.estimate for line in quote.bill.lines):
        sentences.append("Beløb mærket »skøn« afregnes efter opmåling eller de faktiske udgifter.")
    if project.work.shared:
        sentences.append(_sharing(project, quote, footing))
    priced_at_the_end = {charge.id for charge in sheet.charges(quote.section) if charge.priced_at == "final"}
    names = [line.text for line in quote.bill.lines if line.charge in priced_at_the_end]
    if names:
        sentences.append(
            f"Prisen for {danish.quoted(names)} følger det takstblad, der gælder ved den endelige beregning."
        )
    if footing.rise:
        sentences.append(
            f"Der er vedtaget nye priser fra {danish.long_day(footing.rise.day)}. Sker den endelige beregning fra den "
            f"dag, bliver prisen {danish.kroner(footing.rise.total)} inkl. moms."
        )
    return sentences


def _figure(sheet: Sheet, fact_id: str, value: Decimal) -> str:
    fact = sheet.known_facts[fact_id]
    quantity = f"{danish.kroner(value)} uden moms" if fact.unit == "kr." else measure(value, fact.unit)
    return f"{fact.text}: {quantity.strip()}"


def _sharing(project: Project, quote: Quote, footing: Footing) -> str:
    """What a shared service pipe means for the price, also if the neighbours drop out."""
    stretches = []
    for stretch in project.work.shared:
        users = f"delt af {stretch.properties} ejendomme" if stretch.properties > 1 else "som kun du bruger"
        stretches.append(f"{measure(stretch.m, 'm')} {users}")
    text = f"Dertil kommer en fælles stikledning: {danish.listing(stretches)}."
    if not project.folded.work.shared:
        return text
    text += " Falder en nabo fra, deles den mellem de øvrige."
    if footing.alone is not None and footing.alone != quote.bill.total:
        text += f" Bliver du alene om den, er prisen {danish.kroner(footing.alone)} inkl. moms."
    return text
