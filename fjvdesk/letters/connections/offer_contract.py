"""The part of an offer that makes it an agreement: the slip to sign, and the right to withdraw."""

from collections.abc import Iterator, Mapping
from datetime import date

from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.connections.outlook import Surcharge
from fjvdesk.core import danish
from fjvdesk.letters.connections import offer_footing
from fjvdesk.letters.model.blocks import Block, Heading, Text, Together, WriteIn

_BOX = "☐"


def slip(quote: Quote, until: date, surcharge: Surcharge | None, *, consumer: bool, fixed: bool) -> Block:
    """The acceptance that the customer signs and sends back. `fixed` says that nothing can change the price."""
    price = f"{danish.kroner(quote.bill.total)} inkl. moms"
    if not fixed:
        price += f" med de forbehold, der står under »{offer_footing.HEADING}«,"
    terms = " Jeg har fået aftalens vilkår." if quote.section == "connection" else ""
    blocks: list[Block] = [
        Heading("Accept"),
        Text(
            f"Jeg accepterer tilbuddet på {price} og forpligter mig til at betale.{terms} "
            f"Siden skal være værket i hænde senest {danish.long_day(until)}."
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
    """The notice of a consumer's right to withdraw, and the form to do it with."""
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
