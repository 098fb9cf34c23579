"""The offer of a connection, an extension or a development. It needs no case on file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby

from fjvdesk.billing.connections.footing import Footing, footing_of
from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.connections.outlook import OfferOutlook, outlook_of
from fjvdesk.billing.connections.project import Project, prepayment
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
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
    """Without its parties. For bare premises, pass `Project(premises=…)`."""
    about = about or OfferBackground()
    sheet, until = tariff.on(day), day + timedelta(about.valid_days)
    connects = quote.section == "connection"
    outlook = OfferOutlook() if quote.section == "development" else about.outlook or outlook_of(tariff, day, project)
    consumer = project.is_home if about.consumer is None else about.consumer
    consumer = consumer and connects
    yearly = f" Varmen ventes at koste {danish.kroner(outlook.total)} om året." if outlook.yearly else ""
    replaces = f"Dette tilbud afløser tilbud nr. {about.replaces}." if about.replaces else ""
    opening = " ".join(filter(None, [about.texts.get("offer_opening") if connects else "", replaces]))
    priced_by_area = _uses_area(quote.bill) or not connects
    heated_by_area = any(_uses_area(each.bill) for each in outlook.yearly)
    footing = Footing({}) if quote.section == "extension" else footing_of(tariff, day, project)
    reserved = [] if quote.section == "extension" else offer_footing.reservations(quote, sheet, project, footing)
    firmness = f" Den endelige pris kan blive en anden: se »{offer_footing.HEADING}«." if reserved else ""
    price = f"Tilslutningen koster {danish.kroner(quote.bill.total)} inkl. moms.{firmness}{yearly}"
    blocks: list[Block] = [
        Highlight(
            "Pris inkl. moms",
            danish.kroner(quote.bill.total),
            f"Tilbuddet gælder til {danish.long_day(until)}.{firmness}{yearly}",
        ),
        *([Text(opening)] if opening else []),
        *(Text(warning, "notice") for warning in quote.warnings),
        parts.bill_table(quote.bill),
        *([Together((Heading(offer_footing.HEADING), Bullets(tuple(reserved))))] if reserved else []),
        *plot_blocks(quote),
        *(_included(sheet, at_cost=footing.at_cost) if connects else ()),
        Together((Heading("Betaling"), Text(terms_of_payment(quote, sheet, fixed=not reserved)))),
        *(area_blocks(quote) if priced_by_area else ()),
        *(area_blocks(quote, "Arealet bag varmeregningen") if heated_by_area and not priced_by_area else ()),
        *offer_outlook.blocks(outlook, sheet, project.present, quote),
        *([contract.summary(sheet, about.texts, price)] if connects else []),
        offer_contract.slip(
            quote, until, outlook.surcharge if connects else None, consumer=consumer, fixed=not reserved
        ),
        # On a page of their own, since the customer sends the slip away and keeps these.
        *([PageBreak(enclosure=True), contract.terms(about.texts)] if connects else []),
        *(offer_contract.withdrawal(day, about.texts) if consumer else ()),
    ]
    bills = (quote.bill, *(each.bill for each in outlook.yearly))
    bills += (outlook.surcharge.lump_sum, outlook.surcharge.yearly) if outlook.surcharge else ()
    return Document(
        "offer",
        TITLES[quote.section],
        day,
        tuple(blocks),
        references=(("Gyldigt til", danish.day(until)),),
        lines=quote.bill.lines,
        vat=quote.bill.vat,
        assumed=tuple(dict.fromkeys(name for bill in bills for name in bill.assumed)),
        figures={"total": plain(quote.bill.total), "valid_until": until.isoformat()},
    )


def terms_of_payment(quote: Quote, sheet: Sheet, *, fixed: bool) -> str:
    first = prepayment(sheet, quote)
    if quote.section == "extension":
        return "Vi sender en faktura, når ændringen er registreret. Areal, der er betalt for, betales ikke igen."
    if not first.lines:
        return f"Du betaler intet forud. Vi sender en faktura, når ledningen er lagt{'' if fixed else ' og målt op'}."
    before = {"pipe": "før vi lægger stikledningen", "meter": "før måleren sættes op"}.get(sheet.terms.pay_before or "")
    before = "før vi begynder at lægge ledningerne" if quote.section == "development" else before
    whole = first.lines == quote.bill.lines
    what = (
        "hele beløbet"
        if whole
        else danish.listing(list(dict.fromkeys(danish.in_sentence(line.text) for line in first.lines)))
    )
    if not whole:
        rest = "Resten afregnes, når arbejdet er udført."
    elif fixed:
        rest = "Der kommer ingen efterregulering."
    else:
        rest = "En forskel afregnes, når arbejdet er udført og målt op."
    return (
        f"Når du har accepteret, sender vi en faktura på {what}, {danish.kroner(first.total)} inkl. moms. "
        f"Den skal være betalt, {before}. {rest}"
    )


def area_blocks(quote: Quote, title: str = "Sådan er arealet opgjort") -> Iterator[Block]:
    for door, area in [("", quote.area)] if quote.area else quote.unit_areas:
        yield Together((Heading(f"{title} for {door}" if door else title), parts.area_table(area)))


def _uses_area(bill: Bill) -> bool:
    return any("m²" in line.working for line in bill.lines)


def plot_blocks(quote: Quote) -> Iterator[Block]:
    if not quote.plot_shares:
        return
    rows = [
        LetterRow(
            (danish.count(how_many, "parcel", "parceller"), danish.amount(share), danish.amount(share * how_many))
        )
        for share, same in groupby(sorted(quote.plot_shares, reverse=True))
        if (how_many := len(list(same)))
    ]
    whole = LetterRow(
        (danish.count(len(quote.plot_shares), "parcel", "parceller"), "", danish.amount(quote.bill.total))
    )
    columns = (
        LetterColumn("Antal", 3),
        LetterColumn("Pr. parcel, kr.", 2, right=True),
        LetterColumn("I alt, kr.", 2, right=True),
    )
    sums = [LetterRow(whole.cells, style="sum")] if len(rows) > 1 else []
    yield Together((Heading("Ligeligt fordelt på parcellerne, inkl. moms"), LetterTable(columns, (*rows, *sums))))


def _included(sheet: Sheet, *, at_cost: bool) -> Iterator[Block]:
    """The sheet's list of what is included describes its standard price, which work at cost does not have."""
    included = () if at_cost else sheet.terms.included
    terms, conditions = sheet.terms, list(sheet.terms.conditions)
    if terms.meter_deadline_months:
        conditions.append(
            f"Måleren skal være sat op senest {terms.meter_deadline_months} måneder efter regningen for stikledningen. "
            "Derefter betaler du de faste bidrag, også uden måler."
        )
    for heading, items in (("Det er med i prisen", included), ("Det skal du vide", tuple(conditions))):
        if items:
            yield Together((Heading(heading), Bullets(items)))
