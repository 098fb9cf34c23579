"""Lets a batch of drafts ask for their money: their entries, their final wording, and the requests that they make."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from fjvdesk.billing.kinds import DocumentKind, EntryKind
from fjvdesk.billing.receivables.asking import Letter, ask
from fjvdesk.billing.receivables.ledger import Movement
from fjvdesk.billing.receivables.requests import Request, RequestState
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.billing.receivables.write_offs import after_recovery
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages.payment import has_slots, worded
from fjvdesk.office.ledger import accounts, situations
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.ledger.situations import Drafted
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplied import Settling


@dataclass
class AskedBatch:
    documents: dict[int, Document]  # by the number that each will get, in order
    entry_ids: dict[int, int] = field(default_factory=dict)  # by the same numbers
    new: list[tuple[int, Request]] = field(default_factory=list)  # each with its customer
    changed: list[tuple[Request, RequestState]] = field(default_factory=list)


def ask_all(books: Books, filings: Sequence[Filing], first_number: int) -> AskedBatch:
    """Works it all out and stores nothing, so a preview and the issued letter are one calculation."""
    numbered = dict(enumerate(filings, first_number))
    batch = AskedBatch({number: filing.document for number, filing in numbered.items()})
    last_booked = accounts.last_entry_id(books)
    drafted, letters = _draft(numbered, last_booked)
    for own_letters in letters.values():
        batch.entry_ids |= {letter.number: letter.entry.id for letter in own_letters if letter.entry}
    last_entry = last_booked + len(batch.entry_ids)

    for customer_id, situation in situations.load(books, letters, drafted).items():
        before = [movement for movement in situation.movements if movement.id <= last_booked]
        movements, recovered = after_recovery(before, drafted.movements[customer_id])
        if recovered:
            situation = replace(situation, movements=movements)
        for letter in letters[customer_id]:
            for replaced in numbered[letter.number].continues:
                situation = _continued(situation, replaced, letter)
        asking = ask(situation, letters[customer_id], last_entry)
        batch.new += [(customer_id, request) for request in asking.new]
        batch.changed += asking.changed
        for told in asking.told:
            told.recovered = recovered
            batch.documents[told.letter.number] = worded(batch.documents[told.letter.number], told)
    return batch


def _continued(situation: Situation, replaced: int, letter: Letter) -> Situation:
    """As it will be once the letter has taken the replaced statement's place in a plan and under a hold."""
    holds = [replace(hold, document=letter.number) for hold in situation.holds if hold.document == replaced]
    old_entries = [movement.id for movement in situation.movements if movement.document == replaced]
    planned = situation.planned
    movements = list(situation.movements)
    if letter.entry and any(entry_id in planned for entry_id in old_entries):
        planned = {*planned, letter.entry.id}
        for place, movement in enumerate(movements):
            if movement.plan.intersection(old_entries):
                movements[place] = movement._replace(plan=movement.plan | {letter.entry.id})
    return replace(situation, movements=movements, holds=[*situation.holds, *holds], planned=planned)


def _draft(filings: dict[int, Filing], last_booked: int) -> tuple[Drafted, dict[int, list[Letter]]]:
    """What the filings will put in the books, and by customer those of them that have to do with money."""
    drafted = Drafted()
    letters: dict[int, list[Letter]] = {}
    entry_id = last_booked
    for number, filing in filings.items():
        document = filing.document
        amount = document.amount if document.booked else None
        speaks = has_slots(document)
        if filing.customer_id is None or not (speaks or amount or filing.asks.gathers):
            continue
        movements = drafted.movements.setdefault(filing.customer_id, [])
        entry = None
        if amount:
            entry_id += 1
            settles = filing.credits or filing.settles
            entry = Movement(
                id=entry_id,
                kind=EntryKind.DOCUMENT,
                day=document.day,
                due=document.due,
                amount=amount,
                text=document.title,
                document=number,
                settles=settles,
                reverses=None,
            )
            movements.append(entry)
        if filing.released:
            # Its id only has to come after those of the batch.
            later_id = last_booked + len(filings) + number
            deposit = Movement(
                id=later_id,
                kind=EntryKind.DEPOSIT_TRANSFER,
                day=document.day,
                due=None,
                amount=-filing.released,
                text="Depositum",
                document=None,
                settles=None,
                reverses=None,
            )
            movements.append(deposit)
        if filing.credits:
            drafted.crediting.add(filing.credits)
        if document.kind == DocumentKind.STATEMENT and document.period and filing.installation_id:
            drafted.statements.append(Settling(filing.customer_id, filing.installation_id, document.period))
        letter = Letter(
            number=number,
            entry=entry,
            installation_id=filing.installation_id,
            asks=filing.asks,
            released=filing.released,
            replaces=bool(filing.continues),
            speaks=speaks,
            more=filing.more,
            cover=filing.cover,
        )
        letters.setdefault(filing.customer_id, []).append(letter)
    return drafted, letters
