"""Letting payment plans go on when the bills in them are credited or replaced."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.receivables import plan_parts
from fjvdesk.billing.receivables.debt import AgreedPlan
from fjvdesk.core import danish
from fjvdesk.letters.accounts.crediting import plan_change
from fjvdesk.letters.model.document import Document
from fjvdesk.office.crediting.addressing import filed_with
from fjvdesk.office.ledger import documents, situations
from fjvdesk.office.ledger.agreed import ENTRIES, PARTS, latest_plans, most_parts
from fjvdesk.office.session.books import Books
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.arrears import PaymentPlan
from fjvdesk.store.tables.crediting import RemindedClaim
from fjvdesk.store.tables.documents import Entry, StoredDocument


class RunningPlans:
    """These customers' plans and what is left of each, noted before their accounts change."""

    def __init__(self, books: Books, customer_ids: Collection[int]) -> None:
        self._books = books
        self._before: dict[int, tuple[AgreedPlan, Decimal]] = {}
        for customer_id, plan in latest_plans(books, customer_ids).items():
            left = plan.left(situations.fates_of(books, customer_id).standing)
            if left and not plan.ended:
                self._before[customer_id] = plan, left

    def revise(self, successors: Mapping[int, int]) -> list[tuple[Document, str]]:
        """Changes the last parts of each plan whose debt has changed, and writes to its customer.

        `successors` gives the new bill by the number of the one it replaces. Returns each letter with a sentence.
        """
        books = self._books
        revisions = []
        standing_plans = {plan.id for plan in latest_plans(books, self._before).values()}
        for customer_id, (plan, left_before) in self._before.items():
            if plan.id not in standing_plans:
                continue  # its own letter has been credited
            plan = self._with_successors(plan, successors)
            left = plan.left(situations.fates_of(books, customer_id).standing)
            if left != left_before:
                revisions.append(self._tell(plan, left_before, left))
        return revisions

    def _with_successors(self, plan: AgreedPlan, successors: Mapping[int, int]) -> AgreedPlan:
        books = self._books
        covered = books.session.exec(select(Entry.document).where(among(Entry.id, plan.entries)))
        new_bills = [successors[number] for number in covered if number and number in successors]
        new_entries = books.session.exec(select(Entry.id).where(among(Entry.document, new_bills), Entry.amount > 0))
        joining = set(new_entries) - plan.entries
        for entry_id in joining:
            books.add(RemindedClaim(document=plan.document, entry_id=entry_id))
        plan = replace(plan, entries=plan.entries | joining)
        books.get(PaymentPlan, plan.id).entries = ENTRIES.dump_json(plan.entries).decode()
        return plan

    def _tell(self, plan: AgreedPlan, left_before: Decimal, left: Decimal) -> tuple[Document, str]:
        books = self._books
        stored_plan = books.get(PaymentPlan, plan.id)
        parts = plan.parts
        sentence = "Betalingsordningen er dermed betalt. Kunden får besked."
        if left:
            parts = plan_parts.revised(plan.parts, left - left_before, books.today, most_parts(books))
            stored_plan.parts = PARTS.dump_json(parts).decode()
            sentence = (
                f"Betalingsordningen fortsætter med {danish.kroner(left)} tilbage og sidste afdrag "
                f"{danish.day(parts[-1].due)}. Kunden får et brev med afdragene."
            )
        remaining = plan_parts.unpaid(parts, left)
        letter = plan_change(books.today, plan.document, left_before, remaining, len(parts) - len(remaining))
        return documents.issue(books, filed_with(books, letter, books.get(StoredDocument, plan.document))), sentence
