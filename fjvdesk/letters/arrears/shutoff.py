"""Letters about shutting off the heat, to the customer, the owner and the municipality."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill, fee_line
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, add_months
from fjvdesk.letters.arrears.reminders import Demand, interest_working, owed_table, stage_letter
from fjvdesk.letters.model.blocks import Block, Bullets, Heading, Highlight, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import payment_slot
from fjvdesk.tariff.sheet import Sheet

OWNER_SHARES = {"fixed": "de faste bidrag", "all": "alle faste og variable bidrag"}


def alternatives(day: date, owed: Decimal, texts: Mapping[str, str], visit: date | None = None) -> Document:
    """The letter that lists the alternatives to a shut-off, a month or more before one can happen.

    Sent with a lukkevarsel, it names the day of that `visit`.
    """
    earliest = visit or add_months(day, 1)
    why = f"Du er bagud med {danish.kroner(owed)}" if owed else "Du har ikke stillet det depositum, vi har bedt om"
    blocks: list[Block] = [
        Text(f"{why}, og det kan ende med, at vi lukker for varmen. Det vil vi gerne undgå.", "strong"),
        Text(f"Vi lukker tidligst {danish.long_day(earliest)} og aldrig uden at have varslet dagen."),
        Heading("Det kan du gøre"),
        Bullets(tuple(line for line in texts["alternatives"].splitlines() if line)),
        Text("Kontakt os, så gennemgår vi mulighederne med dig. Dette brev og samtalen koster dig ikke noget."),
        Text(texts["complaints"], "small"),
    ]
    return stage_letter(DocumentKind.ALTERNATIVES, day, None, Bill(), blocks)


def shutoff_notice(demand: Demand, visit: date, sheet: Sheet) -> Document:
    """The lukkevarsel: the heat is shut off on the day of the `visit`, unless all is settled the day before."""
    deadline = visit - DAY
    conditions = []
    if demand.total:
        conditions.append(f"betaler {danish.kroner(demand.total)}")
    if demand.deposit:
        conditions.append(f"stiller det depositum på {danish.kroner(demand.deposit)}, som mangler")
    note = f"Det sker ikke, hvis du {danish.listing(conditions)} senest {danish.long_day(deadline)}."
    blocks: list[Block] = [Highlight("Vi lukker for varmen", danish.long_day(visit), note), *owed_table(demand)]
    if demand.total:
        blocks += parts.slip_for_arrears(demand.total, deadline)
    if demand.owed:
        blocks += [
            Heading("Sådan undgår du lukningen"),
            Text(
                "Betal hele beløbet, aftal en betalingsordning med os, eller stil sikkerhed for den fremtidige varme."
            ),
        ]
    blocks += [
        Text(demand.texts["arrears_help"]),
        Heading("Hvis vi lukker"),
        Text(
            f"{_prices(sheet, 'shutoff', 'reopening')}Vi giver kommunen besked, og er du lejer, også ejeren. Sig til "
            "inden lukkedagen, hvis der er børn eller dyr på adressen."
        ),
        Text(demand.texts["complaints"], "small"),
        *interest_working(demand.bill),
    ]
    return stage_letter(DocumentKind.SHUTOFF_NOTICE, demand.day, deadline, demand.bill, blocks)


def shut_off(demand: Demand, visit: date, due: date, sheet: Sheet) -> Document:
    """The letter that says that the heat has been shut off, and how to get it back."""
    owes = f"Du skylder {danish.kroner(demand.total)}" if demand.total else ""
    blocks: list[Block] = [Highlight("Vi har lukket for varmen", danish.long_day(visit), owes), *owed_table(demand)]
    if demand.total:
        blocks += parts.slip_for_arrears(demand.total, due)
    how = "Kontakt os, når du har betalt, eller hvis du vil aftale en betalingsordning eller stille sikkerhed. "
    how += _prices(sheet, "reopening", "reopening_after_hours")
    if demand.deposit:
        how += f" Du mangler at stille et depositum på {danish.kroner(demand.deposit)}"
    blocks += [
        Heading("Sådan får du varmen igen"),
        Text(how.replace("  ", " ").strip()),
        Text(demand.texts["frost"]),
        Text(demand.texts["complaints"], "small"),
        *interest_working(demand.bill),
    ]
    return stage_letter(DocumentKind.SHUTOFF, demand.day, due, demand.bill, blocks)


def reopened(bill: Bill, day: date, visit: date, due: date) -> Document:
    """The letter that says that the heat is back, and bills any fee for reopening."""
    blocks: list[Block] = [Highlight("Vi har åbnet for varmen", danish.long_day(visit))]
    if bill.lines:
        blocks.append(payment_slot(parts.bill_table(bill)))
    else:
        blocks.append(Text("Genåbningen koster dig ikke noget."))
    return stage_letter(DocumentKind.REOPENING, day, due if bill.lines else None, bill, blocks)


def owner_warning(demand: Demand, visit: date, owner_pays: str) -> Document:
    """Tells the owner that a tenant has had notice of a shut-off, and what the owner would then have to pay."""
    liability = ""
    if owner_pays in OWNER_SHARES:
        since = danish.long_day(visit) if owner_pays == "all" else "den dag, vi lukker"
        liability = f"Lukker vi, skal du som ejer betale {OWNER_SHARES[owner_pays]} fra {since}."
    blocks = [
        Highlight(
            "Vi har varslet lukning for varmen", danish.long_day(visit), "Du får brevet, fordi du ejer ejendommen."
        ),
        Text(f"Din lejer {_ground(demand)}. Vi lukker ikke, hvis det bliver bragt i orden inden den dag."),
        *owed_table(demand),
        *_for_owner(demand, liability),
    ]
    return Document(DocumentKind.OWNER_NOTICE, "Til ejeren: varsel om lukning", demand.day, tuple(blocks))


def owner_shut_off(demand: Demand, visit: date, owner_pays: str, since: date | None) -> Document:
    """Tells the owner that a tenant's heat is shut off. `since` is the day from which the owner pays, if any."""
    liability = ""
    if since:
        liability = (
            f"Som ejer skal du betale {OWNER_SHARES[owner_pays]} fra {danish.long_day(since)}, indtil vi åbner igen, "
            "eller der flytter en ny lejer ind."
        )
    blocks = [
        Highlight("Vi har lukket for varmen", danish.long_day(visit), "Du får brevet, fordi du ejer ejendommen."),
        Text(f"Vi har lukket, fordi din lejer {_ground(demand)}."),
        *owed_table(demand),
        *_for_owner(demand, liability),
    ]
    return Document(DocumentKind.OWNER_NOTICE, "Til ejeren: der er lukket for varmen", demand.day, tuple(blocks))


def owner_reopened(day: date, visit: date, *, was_liable: bool) -> Document:
    blocks: list[Block] = [
        Highlight("Vi har åbnet for varmen", danish.long_day(visit), "Du får brevet, fordi du ejer ejendommen.")
    ]
    if was_liable:
        last = danish.long_day(visit - DAY)
        blocks.append(Text(f"Din pligt til at betale under lukningen sluttede {last}. Du får en opgørelse for dagene."))
    return Document(DocumentKind.OWNER_NOTICE, "Til ejeren: der er åbnet for varmen", day, tuple(blocks))


def municipality_notice(demand: Demand, visit: date, *, done: bool) -> Document:
    """Tells the municipality of a shut-off that is announced, or that is `done`."""
    label = "Vi har lukket for varmen" if done else "Vi har varslet lukning for varmen"
    blocks = [
        Highlight(label, danish.long_day(visit)),
        Text(
            f"Kunden på adressen {_ground(demand)}. Vi giver jer besked, så I kan vurdere, om husstanden har brug "
            "for hjælp. Kunden er varslet og oplyst om alternativerne til en lukning."
        ),
        *owed_table(demand),
        Text("Kunden kan få varme ved at betale beløbet, aftale en betalingsordning eller stille sikkerhed."),
    ]
    return Document(DocumentKind.MUNICIPALITY_NOTICE, "Til kommunen: lukning for varmen", demand.day, tuple(blocks))


def _ground(demand: Demand) -> str:
    """The reason for the shut-off, as the end of a sentence about the customer."""
    return "er bagud med betalingen" if demand.owed else "mangler at stille det depositum, vi har bedt om"


def _for_owner(demand: Demand, liability: str) -> list[Block]:
    return [
        Heading("Hvad det betyder for dig"),
        Text(f"Brevet er til orientering og ikke en regning. {liability}".strip()),
        Text(demand.texts["frost"]),
    ]


def _prices(sheet: Sheet, *fee_ids: str) -> str:
    """A sentence on the price of each of these fees, with a space after it. A free or missing fee gets none."""
    sentences = ""
    for fee_id in fee_ids:
        fee = sheet.fee(fee_id)
        if fee and fee.net_price:
            line = fee_line(sheet, fee.id)
            bill = Bill((line,))
            vat = " inkl. moms." if bill.vat else ""
            sentences += f"{line.text}: {danish.kroner(bill.total)}{vat} "
    return sentences
