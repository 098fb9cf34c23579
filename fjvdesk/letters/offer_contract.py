"""The part of an offer that makes it an agreement: its summary, the slip to sign, and the right to withdraw."""

from collections.abc import Iterator, Mapping
from datetime import date

from fjvdesk.billing.offer import Quote
from fjvdesk.billing.outlook import Outlook, Surcharge
from fjvdesk.core import danish
from fjvdesk.letters.blocks import Block, Column, Heading, PageBreak, Row, Table, Text, Together, WriteIn
from fjvdesk.tariff import describe
from fjvdesk.tariff.sheet import Sheet

_BOX = "☐"


def summary(quote: Quote, outlook: Outlook, sheet: Sheet, texts: Mapping[str, str]) -> Iterator[Block]:
    yearly = f" Varmen ventes at koste {danish.kroner(outlook.total)} om året." if outlook.yearly else ""
    dues = describe.due_days(sheet.instalments)
    paying = f"Du betaler aconto {dues} og får en opgørelse hvert år." if dues else "Du betaler forbruget hver måned."
    rows = {
        "Ydelse": texts.get("offer_service"),
        "Pris": f"Tilslutningen koster {danish.kroner(quote.bill.total)} inkl. moms.{yearly}",
        "Takster": " ".join(
            filter(None, [texts.get("offer_prices"), sheet.source and f"I dag gælder »{sheet.source}«."])
        ),
        "Afregning": paying,
        "Løbetid": texts.get("offer_term"),
        "Opsigelse": texts.get("offer_termination"),
        "Klage": texts.get("complaints"),
        "Energiråd": texts.get("advice"),
        "Dine oplysninger": texts.get("privacy"),
    }
    table = Table((Column(width=1), Column(width=5)), tuple(Row((name, text)) for name, text in rows.items() if text))
    yield Together((Heading("Aftalen kort fortalt"), table))


def slip(quote: Quote, until: date, surcharge: Surcharge | None, *, consumer: bool) -> Block:
    blocks: list[Block] = [
        Heading("Accept"),
        Text(
            f"Jeg accepterer tilbuddet på {danish.kroner(quote.bill.total)} inkl. moms og forpligter mig til at "
            f"betale. Siden skal være værket i hænde senest {danish.long_day(until)}."
        ),
    ]
    if surcharge and surcharge.lump_sum.lines and surcharge.yearly.lines:
        blocks.append(Text("Vil du betale tillægget på den anden måde, så sig til. Du får da et nyt tilbud."))
    if consumer:
        blocks.append(
            Text(
                f"{_BOX}  Jeg ønsker, at arbejdet begynder, før fortrydelsesfristen er udløbet. Jeg ved, at jeg skal "
                "betale for det udførte, hvis jeg fortryder, og at retten ophører, når arbejdet er helt udført."
            )
        )
    return Together((*blocks, WriteIn(("Dato", "Navn", "Underskrift"))))


def withdrawal(day: date, texts: Mapping[str, str]) -> Iterator[Block]:
    """On a page of its own, since the customer sends the slip away and keeps this."""
    yield PageBreak(enclosure=True)
    yield Heading("Fortrydelsesret")
    notice = texts.get("offer_withdrawal") or "Som forbruger kan du fortryde aftalen uden begrundelse i 14 dage."
    yield from map(Text, notice.splitlines())
    yield Together(
        (
            Heading("Fortrydelsesformular"),
            Text("Udfyld og send kun formularen, hvis du vil fortryde. Vores adresse står nederst på siden.", "small"),
            Text(f"Jeg fortryder aftalen om tilslutning til fjernvarme efter tilbuddet af {danish.long_day(day)}."),
            WriteIn(("Aftalen blev indgået den", "Tilbuddets nr.")),
            WriteIn(("Navn", "Adresse")),
            WriteIn(("Dato", "Underskrift (kun på papir)")),
        )
    )
