"""Letters about shutting off the heat, to the customer, the owner and the municipality."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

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


def alternatives(day: date, owed: Decimal, texts: Mapping[str, str]) -> Document:
    why = f"Du er bagud med {danish.kroner(owed)}" if owed else "Du har ikke stillet det depositum, vi har bedt om"
    blocks: list[Block] = [
        Text(f"{why}, og det kan ende med, at vi lukker for varmen. Det vil vi gerne undgå.", "strong"),
        Text(f"Vi lukker tidligst {danish.long_day(add_months(day, 1))} og aldrig uden at have varslet dagen."),
        Heading("Det kan du gøre"),
        Bullets(tuple(filter(None, texts["alternatives"].splitlines()))),
        Text("Kontakt os, så gennemgår vi mulighederne med dig. Dette brev og samtalen koster dig ikke noget."),
        Text(texts["complaints"], "small"),
    ]
    return stage_letter("alternatives", day, None, Bill(), blocks)


def shutoff_notice(demand: Demand, visit: date, sheet: Sheet) -> Document:
    deadline = visit - DAY
    ways = [f"betaler {danish.kroner(demand.total)}"] if demand.total else []
    ways += [f"stiller det depositum på {danish.kroner(demand.deposit)}, som mangler"] if demand.deposit else []
    note = f"Det sker ikke, hvis du {danish.listing(ways)} senest {danish.long_day(deadline)}."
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
    return stage_letter("shutoff_notice", demand.day, deadline, demand.bill, blocks)


def shut_off(demand: Demand, visit: date, due: date, sheet: Sheet) -> Document:
    missing = f" Du mangler at stille et depositum på {danish.kroner(demand.deposit)}" if demand.deposit else ""
    owes = f"Du skylder {danish.kroner(demand.total)}" if demand.total else ""
    blocks = [
        Highlight("Vi har lukket for varmen", danish.long_day(visit), owes),
        *owed_table(demand),
        *(parts.slip_for_arrears(demand.total, due) if demand.total else []),
        Heading("Sådan får du varmen igen"),
        Text(
            "Kontakt os, når du har betalt, eller hvis du vil aftale en betalingsordning eller stille sikkerhed. "
            f"{_prices(sheet, 'reopening', 'reopening_after_hours')}{missing}".replace("  ", " ").strip()
        ),
        Text(demand.texts["frost"]),
        Text(demand.texts["complaints"], "small"),
        *interest_working(demand.bill),
    ]
    return stage_letter("shutoff", demand.day, due, demand.bill, blocks)


def reopened(bill: Bill, day: date, visit: date, due: date) -> Document:
    blocks: list[Block] = [Highlight("Vi har åbnet for varmen", danish.long_day(visit))]
    blocks.append(payment_slot(parts.bill_table(bill)) if bill.lines else Text("Genåbningen koster dig ikke noget."))
    return stage_letter("reopening", day, due if bill.lines else None, bill, blocks)


def owner_warning(demand: Demand, visit: date, owner_pays: str) -> Document:
    since = danish.long_day(visit) if owner_pays == "all" else "den dag, vi lukker"
    liability = f"Lukker vi, skal du som ejer betale {OWNER_SHARES.get(owner_pays)} fra {since}."
    blocks = [
        Highlight(
            "Vi har varslet lukning for varmen", danish.long_day(visit), "Du får brevet, fordi du ejer ejendommen."
        ),
        Text(f"Din lejer {_ground(demand)}. Vi lukker ikke, hvis det bliver bragt i orden inden den dag."),
        *owed_table(demand),
        *_for_owner(demand, liability if owner_pays in OWNER_SHARES else ""),
    ]
    return Document("owner_notice", "Til ejeren: varsel om lukning", demand.day, tuple(blocks))


def owner_shut_off(demand: Demand, visit: date, owner_pays: str, since: date | None) -> Document:
    liability = since and (
        f"Som ejer skal du betale {OWNER_SHARES[owner_pays]} fra {danish.long_day(since)}, indtil vi åbner igen, "
        "eller der flytter en ny lejer ind."
    )
    blocks = [
        Highlight("Vi har lukket for varmen", danish.long_day(visit), "Du får brevet, fordi du ejer ejendommen."),
        Text(f"Vi har lukket, fordi din lejer {_ground(demand)}."),
        *owed_table(demand),
        *_for_owner(demand, liability or ""),
    ]
    return Document("owner_notice", "Til ejeren: der er lukket for varmen", demand.day, tuple(blocks))


def owner_reopened(day: date, visit: date, *, was_liable: bool) -> Document:
    blocks: list[Block] = [
        Highlight("Vi har åbnet for varmen", danish.long_day(visit), "Du får brevet, fordi du ejer ejendommen.")
    ]
    if was_liable:
        last = danish.long_day(visit - DAY)
        blocks.append(Text(f"Din pligt til at betale under lukningen sluttede {last}. Du får en opgørelse for dagene."))
    return Document("owner_notice", "Til ejeren: der er åbnet for varmen", day, tuple(blocks))


def municipality_notice(demand: Demand, visit: date, *, done: bool) -> Document:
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
    return Document("municipality_notice", "Til kommunen: lukning for varmen", demand.day, tuple(blocks))


def _ground(demand: Demand) -> str:
    return "er bagud med betalingen" if demand.owed else "mangler at stille det depositum, vi har bedt om"


def _for_owner(demand: Demand, liability: str) -> list[Block]:
    return [
        Heading("Hvad det betyder for dig"),
        Text(f"Brevet er til orientering og ikke en regning. {liability}".strip()),
        Text(demand.texts["frost"]),
    ]


def _prices(sheet: Sheet, *fee_ids: str) -> str:
    """What these fees come to, each with a space after it."""
    bills = [Bill((fee_line(sheet, fee.id),)) for fee in map(sheet.fee, fee_ids) if fee and fee.net_price]
    named = [
        f"{bill.lines[0].text}: {danish.kroner(bill.total)}{' inkl. moms.' if bill.vat else ''} " for bill in bills
    ]
    return "".join(named)
