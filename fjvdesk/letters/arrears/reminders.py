"""Letters that ask for what is overdue: reminder, collection, interest note and payment plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.kinds import DocumentKind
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
# A sheet need not have a rate of interest, so the letters do not promise any.
_INTEREST_RUNS = "Der kan løbe renter af ubetalte regninger, til de er betalt."


@dataclass(frozen=True)
class Demand:
    """What an arrears letter asks for: the claims that are `owed`, and the costs that the letter itself adds."""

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


def stage_letter(kind: DocumentKind, day: date, due: date | None, bill: Bill, blocks: Sequence[Block]) -> Document:
    """The letter of one step in an arrears case. It books the bill, if that has any lines."""
    return Document(
        kind=kind,
        title=STEPS[kind],
        day=day,
        blocks=tuple(blocks),
        due=due,
        booked=bool(bill.lines),
        lines=bill.lines,
        vat=bill.vat,
        assumed=bill.assumed,
    )


def owed_table(demand: Demand) -> list[Block]:
    """The table of each unpaid document and what this letter adds. There is none where only a deposit is missing."""
    rows = [_claim_row(claim, demand.debt) for claim in demand.owed]
    for text, amount in _added_costs(demand):
        if amount:
            rows.append(LetterRow((text, "", "", "", danish.amount(amount))))
    if not rows:
        return []
    rows.append(LetterRow(("I alt", "", "", "", danish.amount(demand.total)), style="total"))
    return [LetterTable(_OWED_COLUMNS, tuple(rows))]


def _claim_row(claim: Claim, debt: Debt) -> LetterRow:
    name = claim_name(claim.movement)
    if debt.is_cost(claim):
        name += ": gebyr/renter"
    billed = claim.movement.amount
    paid = billed - claim.left
    return LetterRow(
        (name, danish.day(claim.due), danish.amount(billed), danish.amount(paid), danish.amount(claim.left))
    )


def _added_costs(demand: Demand) -> list[tuple[str, Decimal]]:
    """The text and amount of each fee that the letter books, of their VAT, and of its interest."""
    bill = demand.bill
    costs = []
    for line in bill.lines:
        if line.group == "fee":
            text = line.text if line.vat else f"{line.text} (momsfri)"
            costs.append((text, line.amount))
    costs.append((f"Moms 25 % af {danish.kroner(bill.vat_base)}", bill.vat))
    interest = total(line.amount for line in bill.lines if line.group == "interest")
    costs.append((f"Renter til og med {danish.day(demand.day)} (momsfri)", interest))
    return costs


def interest_working(bill: Bill) -> list[Block]:
    """The section that shows how the bill's interest was worked out, if it has any."""
    lines = [line for line in bill.lines if line.group == "interest"]
    rows = parts.line_rows(lines)
    if len(rows) > 1:
        rows.append(LetterRow(("Renter i alt", danish.amount(total(line.amount for line in lines))), style="sum"))
    table = LetterTable(parts.AMOUNT_COLUMNS, tuple(rows))
    return [Together((Heading("Sådan er renterne beregnet"), table))] if rows else []


def reminder(demand: Demand, deadline: date, *, supplied: bool) -> Document:
    """The rykker. It warns a customer who is still `supplied` of a shut-off, and any other of collection."""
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
    return stage_letter(DocumentKind.REMINDER, demand.day, deadline, demand.bill, blocks)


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
    return stage_letter(DocumentKind.COLLECTION_NOTICE, demand.day, deadline, demand.bill, blocks)


def handover(demand: Demand) -> Document:
    """The letter that says that the debt has gone to a collection agency."""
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
    return stage_letter(DocumentKind.HANDOVER, demand.day, demand.day, demand.bill, blocks)


def interest_note(bill: Bill, day: date, due: date) -> Document:
    note = f"Betal senest {danish.long_day(due)}."
    blocks: list[Block] = [
        answer_slot(Highlight("Renter til betaling", danish.kroner(bill.total), note)),
        Text(
            "Regningerne herunder blev ikke betalt til tiden. Renten er regnet af det, der stod ubetalt, dag for dag."
        ),
        payment_slot(parts.bill_table(bill)),
    ]
    return stage_letter(DocumentKind.INTEREST, day, due, bill, blocks)


def parts_table(plan: Sequence[PlanPart], first_number: int = 1) -> LetterTable:
    """The table of a payment plan's parts, numbered from `first_number`."""
    rows = [
        LetterRow((f"{number}. afdrag", danish.long_day(part.due), danish.amount(part.amount)))
        for number, part in enumerate(plan, first_number)
    ]
    return LetterTable(
        (LetterColumn("Afdrag", 3), LetterColumn("Betales senest", 3), LetterColumn("Beløb, kr.", 2, right=True)),
        tuple(rows),
    )


def _changed_draws(draws: Mapping[date, Decimal]) -> list[Block]:
    if not draws:
        return []
    sentences = ["Ordningen ændrer det træk, vi har varslet."]
    for due, amount in sorted(draws.items()):
        if amount:
            sentences.append(f"{danish.kroner(amount)} trækkes via Betalingsservice {danish.long_day(due)}.")
        else:
            sentences.append(f"Der trækkes ikke noget via Betalingsservice {danish.long_day(due)}.")
    return [Text(" ".join(sentences), "strong")]


def payment_plan(demand: Demand, plan: Sequence[PlanPart], draws: Mapping[date, Decimal]) -> Document:
    """The agreement to pay a debt in parts, for the customer to sign.

    `draws` are the promised Betalingsservice collections that the plan takes bills out of, with what is left of
    each.
    """
    first = plan[0]
    count = danish.count(len(plan), "afdrag", "afdrag")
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
    return stage_letter(DocumentKind.PAYMENT_PLAN, demand.day, plan[-1].due, demand.bill, blocks)
