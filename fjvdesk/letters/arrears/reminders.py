"""Letters that ask for what is overdue: reminder, collection, interest note and payment plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.receivables.debt import Debt, PlanPart
from fjvdesk.billing.receivables.dunning import STEPS
from fjvdesk.billing.receivables.interest import claim_name
from fjvdesk.billing.receivables.ledger import Claim
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.letters.model.blocks import (
    Block,
    Heading,
    Highlight,
    LetterColumn,
    LetterRow,
    LetterTable,
    PaymentSlip,
    Text,
    Together,
    WriteIn,
)
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts
from fjvdesk.letters.passages.payment import answer_slot, payment_slot

COLLECTION_DAYS = timedelta(10)  # the least that a collection notice gives to pay
_OWED_COLUMNS = (
    LetterColumn("Ikke betalt", 9),
    LetterColumn("Forfald", 3),
    LetterColumn("Beløb, kr.", 3, right=True),
    LetterColumn("Betalt, kr.", 3, right=True),
    LetterColumn("Rest, kr.", 3, right=True),
)
_INTEREST_RUNS = "Der løber renter af ubetalte regninger, til de er betalt."


@dataclass(frozen=True)
class Demand:
    debt: Debt
    owed: Sequence[Claim]
    bill: Bill  # the fee and the interest that this letter books
    texts: Mapping[str, str]

    @property
    def day(self) -> date:
        return self.debt.today

    @property
    def deposit(self) -> Decimal:
        return self.debt.missing_deposit

    @property
    def total(self) -> Decimal:
        return total(claim.left for claim in self.owed) + self.bill.total


def stage_letter(kind: str, day: date, due: date | None, bill: Bill, blocks: Sequence[Block]) -> Document:
    """Without its parties. It books the bill, if there is one."""
    return Document(
        kind,
        STEPS[kind],
        day,
        tuple(blocks),
        due=due,
        booked=bool(bill.lines),
        lines=bill.lines,
        vat=bill.vat,
        assumed=bill.assumed,
    )


def owed_table(demand: Demand) -> list[Block]:
    """Each unpaid document, and what this letter adds. Nothing where only a deposit is missing."""
    rows = [
        LetterRow(
            (
                claim_name(claim.movement) + (": gebyr/renter" if demand.debt.is_cost(claim) else ""),
                danish.day(claim.due),
                *map(danish.amount, (claim.movement.amount, claim.movement.amount - claim.left, claim.left)),
            )
        )
        for claim in demand.owed
    ]
    bill = demand.bill
    added = [
        (line.text + ("" if line.vat else " (momsfri)"), line.amount) for line in bill.lines if line.group == "fee"
    ]
    added.append((f"Moms 25 % af {danish.kroner(bill.vat_base)}", bill.vat))
    interest = total(line.amount for line in bill.lines if line.group == "interest")
    added.append((f"Renter til og med {danish.day(demand.day)} (momsfri)", interest))
    rows += [LetterRow((text, "", "", "", danish.amount(amount))) for text, amount in added if amount]
    whole = LetterRow(("I alt", "", "", "", danish.amount(demand.total)), style="total")
    return [LetterTable(_OWED_COLUMNS, (*rows, whole))] if rows else []


def interest_working(bill: Bill) -> list[Block]:
    lines = [line for line in bill.lines if line.group == "interest"]
    rows = parts.line_rows(lines)
    if len(rows) > 1:
        rows.append(LetterRow(("Renter i alt", danish.amount(total(line.amount for line in lines))), style="sum"))
    table = LetterTable(parts.AMOUNT_COLUMNS, tuple(rows))
    return [Together((Heading("Sådan er renterne beregnet"), table))] if rows else []


def reminder(demand: Demand, deadline: date, *, supplied: bool) -> Document:
    follows = "varsle, at vi lukker for varmen" if supplied else "sende kravet til inkasso"
    blocks = [
        Highlight("Du mangler at betale", danish.kroner(demand.total), f"Betal senest {danish.long_day(deadline)}."),
        Text(demand.texts["reminder_intro"]),
        *owed_table(demand),
        *parts.slip_for_arrears(demand.total, deadline),
        Heading("Hvis vi ikke modtager beløbet"),
        Text(f"Er beløbet ikke betalt til tiden, kan vi {follows}. Det kan koste flere gebyrer. {_INTEREST_RUNS}"),
        Text(demand.texts["arrears_help"]),
        *interest_working(demand.bill),
    ]
    return stage_letter("reminder", demand.day, deadline, demand.bill, blocks)


def collection_notice(demand: Demand, deadline: date) -> Document:
    note = f"Betal senest {danish.long_day(deadline)}, så undgår du inkasso."
    blocks = [
        Highlight("Du mangler at betale", danish.kroner(demand.total), note),
        Text("Vi har tidligere skrevet til dig om beløbet herunder, og det er stadig ikke betalt."),
        *owed_table(demand),
        *parts.slip_for_arrears(demand.total, deadline),
        Heading("Hvis vi ikke modtager beløbet"),
        Text(
            "Er beløbet ikke betalt til tiden, sender vi kravet til inkasso uden flere varsler. Du kan da komme til "
            f"at betale inkassoomkostninger oveni. {_INTEREST_RUNS}"
        ),
        Text(demand.texts["arrears_help"]),
        *interest_working(demand.bill),
    ]
    return stage_letter("collection_notice", demand.day, deadline, demand.bill, blocks)


def handover(demand: Demand) -> Document:
    blocks = [
        Highlight("Overdraget til inkasso", danish.kroner(demand.total), f"Opgjort {danish.long_day(demand.day)}."),
        Text(
            "Fristen i vores inkassovarsel er udløbet, uden at vi har modtaget hele beløbet. Vi har derfor overdraget "
            f"kravet til inkasso. Inkassofirmaet skriver til dig om, hvordan du betaler. {_INTEREST_RUNS}"
        ),
        *owed_table(demand),
        Text("Mener du, at kravet er forkert, så kontakt os hurtigst muligt."),
        *interest_working(demand.bill),
    ]
    return stage_letter("handover", demand.day, demand.day, demand.bill, blocks)


def interest_note(bill: Bill, day: date, due: date) -> Document:
    note = f"Betal senest {danish.long_day(due)}."
    blocks: list[Block] = [
        answer_slot(Highlight("Renter til betaling", danish.kroner(bill.total), note)),
        Text(
            "Regningerne herunder blev ikke betalt til tiden. Renten er regnet af det, der stod ubetalt, dag for dag."
        ),
        payment_slot(parts.bill_table(bill)),
    ]
    return stage_letter("interest", day, due, bill, blocks)


def parts_table(plan: Sequence[PlanPart], first_number: int = 1) -> LetterTable:
    rows = [
        LetterRow((f"{number}. afdrag", danish.long_day(part.due), danish.amount(part.amount)))
        for number, part in enumerate(plan, first_number)
    ]
    return LetterTable(
        (LetterColumn("Afdrag", 3), LetterColumn("Betales senest", 3), LetterColumn("Beløb, kr.", 2, right=True)),
        tuple(rows),
    )


def _changed_draws(draws: Mapping[date, Decimal]) -> list[Block]:
    sentences = []
    for due, amount in sorted(draws.items()):
        if amount:
            sentences.append(f"{danish.kroner(amount)} trækkes via Betalingsservice {danish.long_day(due)}.")
        else:
            sentences.append(f"Der trækkes ikke noget via Betalingsservice {danish.long_day(due)}.")
    return [Text(" ".join(["Ordningen ændrer det træk, vi har varslet.", *sentences]), "strong")] if draws else []


def payment_plan(demand: Demand, plan: Sequence[PlanPart], draws: Mapping[date, Decimal]) -> Document:
    """`draws` are the promised collections that the plan takes bills out of, with what is left of each."""
    first, count = plan[0], danish.count(len(plan), "afdrag", "afdrag")
    note = f"Første afdrag er {danish.kroner(first.amount)} og betales senest {danish.long_day(first.due)}."
    acknowledgment = Text(f"Jeg erkender at skylde {danish.kroner(demand.total)} og betaler som aftalt i dette brev.")
    blocks = [
        Highlight(f"Du betaler i {count}", danish.kroner(demand.total), note),
        *owed_table(demand),
        parts_table(plan),
        *_changed_draws(draws),
        PaymentSlip("Betal hvert afdrag til tiden. De trækkes ikke via Betalingsservice."),
        Text(
            "Så længe du følger ordningen, rykker eller lukker vi ikke for dette beløb. Nye regninger skal betales "
            "som sædvanlig. Udebliver et afdrag, bortfalder ordningen, og vi kan varsle lukning eller inkasso for "
            f"hele resten. {_INTEREST_RUNS}"
        ),
        Together((acknowledgment, WriteIn(("Dato", "Underskrift")))),
        *interest_working(demand.bill),
    ]
    return stage_letter("payment_plan", demand.day, plan[-1].due, demand.bill, blocks)
