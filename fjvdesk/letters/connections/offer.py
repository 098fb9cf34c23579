"""The offer of a connection, an extension or a development. It needs no case on file."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta

from fjvdesk.billing.connections.footing import Footing, footing_of
from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.connections.outlook import OfferOutlook, outlook_of
from fjvdesk.billing.connections.project import Project, prepayment
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.joining import joined
from fjvdesk.core.money import plain
from fjvdesk.letters.connections import offer_contract, offer_footing, offer_outlook
from fjvdesk.letters.model.blocks import (
    Block,
    Bullets,
    Heading,
    Highlight,
    LetterColumn,
    LetterRow,
    LetterTable,
    PageBreak,
    Text,
    Together,
)
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import contract, parts
from fjvdesk.tariff.sheet import Sheet, Tariff

VALID_DAYS = 30
TITLES = {
    "connection": "Tilbud om tilslutning",
    "extension": "Tilbud om udvidelse",
    "development": "Tilbud om byggemodning",
}
_PAY_BEFORE = {"pipe": "før vi lægger stikledningen", "meter": "før måleren sættes op"}


@dataclass(frozen=True)
class OfferBackground:
    """What the office knows besides the price."""

    texts: Mapping[str, str] = field(default_factory=dict)
    valid_days: int = VALID_DAYS
    consumer: bool | None = None  # none: a home is a consumer's
    outlook: OfferOutlook | None = None  # none: by the usual norms
    replaces: int | None = None  # the number of the version before


def offer_letter(
    quote: Quote, tariff: Tariff, project: Project, day: date, about: OfferBackground | None = None
) -> Document:
    """The offer: its price and what that rests on, the expected heat bill, and the agreement to sign.

    For bare premises, pass `Project(premises=…)`.
    """
    about = about or OfferBackground()
    sheet = tariff.on(day)
    until = day + timedelta(about.valid_days)
    connects = quote.section == "connection"
    outlook = OfferOutlook()  # a development has no heat bill to look ahead to
    if quote.section != "development":
        outlook = about.outlook or outlook_of(tariff, day, project)
    if quote.section == "extension":
        footing = Footing({})
        reservations = []
    else:
        footing = footing_of(tariff, day, project)
        reservations = offer_footing.reservations(quote, sheet, project, footing)
    fixed = not reservations
    remarks = _remarks_on_price(outlook, fixed=fixed)
    total = danish.kroner(quote.bill.total)

    blocks: list[Block] = [
        Highlight("Pris inkl. moms", total, f"Tilbuddet gælder til {danish.long_day(until)}.{remarks}"),
        *_opening(quote, about),
        parts.bill_table(quote.bill),
    ]
    if reservations:
        blocks.append(Together((Heading(offer_footing.HEADING), Bullets(tuple(reservations)))))
    blocks += plot_blocks(quote)
    if connects:
        blocks += _included(sheet, at_cost=footing.at_cost)
    blocks.append(Together((Heading("Betaling"), Text(terms_of_payment(quote, sheet, fixed=fixed)))))
    blocks += _area_if_it_matters(quote, outlook)
    blocks += offer_outlook.blocks(outlook, sheet, project.present, quote)
    if connects:
        consumer = project.is_home if about.consumer is None else about.consumer
        blocks.append(contract.summary(sheet, about.texts, f"Tilslutningen koster {total} inkl. moms.{remarks}"))
        blocks.append(offer_contract.slip(quote, until, outlook.surcharge, consumer=consumer, fixed=fixed))
        # On a page of their own, since the customer sends the slip away and keeps these.
        blocks += [PageBreak(enclosure=True), contract.terms(about.texts)]
        if consumer:
            blocks += offer_contract.withdrawal(day, about.texts)
    else:
        blocks.append(offer_contract.slip(quote, until, surcharge=None, consumer=False, fixed=fixed))
    return Document(
        kind=DocumentKind.OFFER,
        title=TITLES[quote.section],
        day=day,
        blocks=tuple(blocks),
        references=(("Gyldigt til", danish.day(until)),),
        lines=quote.bill.lines,
        vat=quote.bill.vat,
        assumed=_assumed(quote, outlook),
        figures={"total": plain(quote.bill.total), "valid_until": until.isoformat()},
    )


def _remarks_on_price(outlook: OfferOutlook, *, fixed: bool) -> str:
    """The sentences that follow the price wherever it is stated, each with a space before it."""
    remarks = ""
    if not fixed:
        remarks += f" Den endelige pris kan blive en anden: se »{offer_footing.HEADING}«."
    if outlook.yearly:
        remarks += f" Varmen ventes at koste {danish.kroner(outlook.total)} om året."
    return remarks


def _opening(quote: Quote, about: OfferBackground) -> Iterator[Block]:
    greeting = about.texts.get("offer_opening") if quote.section == "connection" else ""
    replaces = f"Dette tilbud afløser tilbud nr. {about.replaces}." if about.replaces else ""
    if greeting or replaces:
        yield Text(joined(" ", greeting, replaces))
    for warning in quote.warnings:
        yield Text(warning, "notice")


def _area_if_it_matters(quote: Quote, outlook: OfferOutlook) -> Iterator[Block]:
    """The working of the area. A connection shows it only if its price or the expected heat bill rests on it."""
    if quote.section != "connection" or _uses_area(quote.bill):
        yield from area_blocks(quote)
    elif any(_uses_area(year.bill) for year in outlook.yearly):
        yield from area_blocks(quote, "Arealet bag varmeregningen")


def _assumed(quote: Quote, outlook: OfferOutlook) -> tuple[str, ...]:
    """The assumed values behind any figure in the offer, each named once."""
    names = list(quote.bill.assumed)
    for year in outlook.yearly:
        names += year.bill.assumed
    if outlook.surcharge:
        names += outlook.surcharge.lump_sum.assumed
        names += outlook.surcharge.yearly.assumed
    return tuple(dict.fromkeys(names))


def terms_of_payment(quote: Quote, sheet: Sheet, *, fixed: bool) -> str:
    """What is invoiced when. `fixed` says that nothing in the offer can change its price."""
    in_advance = prepayment(sheet, quote)
    if quote.section == "extension":
        return "Vi sender en faktura, når ændringen er registreret. Areal, der er betalt for, betales ikke igen."
    if not in_advance.lines:
        return f"Du betaler intet forud. Vi sender en faktura, når ledningen er lagt{'' if fixed else ' og målt op'}."
    if quote.section == "development":
        before: str | None = "før vi begynder at lægge ledningerne"
    else:
        before = _PAY_BEFORE.get(sheet.terms.pay_before or "")
    if in_advance.lines == quote.bill.lines:
        what = "hele beløbet"
        rest = (
            "Der kommer ingen efterregulering." if fixed else "En forskel afregnes, når arbejdet er udført og målt op."
        )
    else:
        names = dict.fromkeys(danish.in_sentence(line.text) for line in in_advance.lines)
        what = danish.listing(list(names))
        rest = "Resten afregnes, når arbejdet er udført."
    return (
        f"Når du har accepteret, sender vi en faktura på {what}, {danish.kroner(in_advance.total)} inkl. moms. "
        f"Den skal være betalt, {before}. {rest}"
    )


def area_blocks(quote: Quote, title: str = "Sådan er arealet opgjort") -> Iterator[Block]:
    """The working of the area: one table for the property, or else one for each of its units."""
    areas = [("", quote.area)] if quote.area else quote.unit_areas
    for door, area in areas:
        heading = f"{title} for {door}" if door else title
        yield Together((Heading(heading), parts.area_table(area)))


def _uses_area(bill: Bill) -> bool:
    return any("m²" in line.working for line in bill.lines)


def plot_blocks(quote: Quote) -> Iterator[Block]:
    """How a development's price is shared among its plots. Plots that pay the same are one row."""
    if not quote.plot_shares:
        return
    rows = []
    for share, count in sorted(Counter(quote.plot_shares).items(), reverse=True):
        plots = danish.count(count, "parcel", "parceller")
        rows.append(LetterRow((plots, danish.amount(share), danish.amount(share * count))))
    if len(rows) > 1:
        all_plots = danish.count(len(quote.plot_shares), "parcel", "parceller")
        rows.append(LetterRow((all_plots, "", danish.amount(quote.bill.total)), style="sum"))
    columns = (LetterColumn("Antal", 3), *parts.figure_columns("Pr. parcel, kr.", "I alt, kr.", width=2))
    yield Together((Heading("Ligeligt fordelt på parcellerne, inkl. moms"), LetterTable(columns, tuple(rows))))


def _included(sheet: Sheet, *, at_cost: bool) -> Iterator[Block]:
    """What the price includes, and the conditions. Work at cost has no standard price, and so no list of the first."""
    terms = sheet.terms
    if terms.included and not at_cost:
        yield Together((Heading("Det er med i prisen"), Bullets(terms.included)))
    conditions = list(terms.conditions)
    if terms.meter_deadline_months:
        conditions.append(
            f"Måleren skal være sat op senest {terms.meter_deadline_months} måneder efter regningen for stikledningen. "
            "Derefter betaler du de faste bidrag, også uden måler."
        )
    if conditions:
        yield Together((Heading("Det skal du vide"), Bullets(tuple(conditions))))
