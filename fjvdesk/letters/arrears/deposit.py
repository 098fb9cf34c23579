"""The demand for a deposit, and the receipt when one is paid in or given back."""

from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import Block, Heading, Highlight, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.payment import answer_slot, payment_slot


def deposit_demand(
    day: date, amount: Decimal, due: date, *, as_owner: bool, limit: str, bank_account: str, complaints: str
) -> Document:
    """The letter that asks for a deposit. It has no FIK line, since what is paid by one goes to the heat account."""
    if as_owner:
        why = "Efter en vurdering af risikoen for tab beder vi dig som ejer stille sikkerhed for ejendommens varme."
        otherwise = "Vi kan vente med at levere varme til en ny lejer, til sikkerheden er stillet."
        back = "Du får det tilbage, når der ikke længere er brug for det, eller når du ikke længere ejer ejendommen."
    else:
        why = "Efter en vurdering af risikoen for tab beder vi dig stille sikkerhed for dit fremtidige forbrug."
        otherwise = "Stiller du ikke sikkerhed, kan vi lukke for varmen. Du får i så fald et varsel først."
        back = "Du får det tilbage, når der ikke længere er brug for det. Flytter du, modregner vi det på opgørelsen."
    if bank_account:
        how = f"Overfør pengene til konto {bank_account}, og skriv »Depositum« og dit kundenummer."
    else:
        how = "Kontakt os for at få kontonummeret."
    blocks: list[Block] = [
        Highlight("Depositum", danish.kroner(amount), f"Betal senest {danish.long_day(due)}."),
        Text(f"{why} {limit}".strip()),
        Heading("Sådan betaler du"),
        Text(f"{how} Beløbet trækkes ikke via Betalingsservice."),
        Heading("Pengene er stadig dine"),
        Text(f"Vi holder depositummet adskilt fra dine regninger, som du betaler som hidtil. {back}"),
        Heading("Hvis vi ikke modtager beløbet"),
        Text(otherwise),
        Text(complaints, "small"),
    ]
    return Document(DocumentKind.DEPOSIT_DEMAND, "Krav om depositum", day, tuple(blocks), due=due)


def deposit_received(
    day: date, amount: Decimal, paid: date, deposit: Decimal, missing: Decimal, *, from_credit: bool
) -> Document:
    """The receipt for `amount`, which brings the customer's deposit up to `deposit`.

    Money taken `from_credit` can change what earlier letters said of paying, so the receipt then tells of that too.
    """
    blocks: list[Block] = [
        Highlight("Vi har modtaget", danish.kroner(amount), f"Indbetalt {danish.long_day(paid)}."),
        Text(f"Dit depositum er nu på {danish.kroner(deposit)} Vi holder det adskilt fra dine regninger."),
    ]
    if missing:
        blocks.append(Text(f"Du mangler at indbetale {danish.kroner(missing)}", "strong"))
    if from_credit:
        blocks.append(payment_slot())
    return Document(DocumentKind.DEPOSIT_RECEIPT, "Kvittering for depositum", day, tuple(blocks))


def deposit_released(day: date, amount: Decimal, set_off: Decimal, deposit: Decimal) -> Document:
    """The letter that gives `amount` back and leaves `deposit`. `set_off` is the part that paid the customer's debt."""
    blocks: list[Block] = [answer_slot(Highlight("Frigivet af dit depositum", danish.kroner(amount)))]
    if set_off:
        blocks.append(Text(f"Vi har brugt {danish.kroner(set_off)} til at betale det, du skyldte."))
    if amount > set_off:
        blocks.append(Text(f"Du har {danish.kroner(amount - set_off)} til gode."))
    blocks.append(
        Text(f"Dit depositum er nu på {danish.kroner(deposit)}" if deposit else "Du har ikke mere i depositum.")
    )
    blocks.append(payment_slot())
    return Document(DocumentKind.DEPOSIT_RECEIPT, "Depositum frigivet", day, tuple(blocks))
