"""The customers' accounts as their statements tell of them."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cached_property

from sqlmodel import col, select

from fjvdesk.billing.balance import Account, Unpaid
from fjvdesk.billing.interest import claim_name
from fjvdesk.billing.ledger import Claim, Movement, in_force, standing
from fjvdesk.core.money import total
from fjvdesk.office import accounts
from fjvdesk.office.arrears.agreed import planned_entries
from fjvdesk.office.books import Books
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.store.bulk import among
from fjvdesk.store.tables.settlement import Instalment


class Standings:
    """`replaced` are the statements that are being corrected, whether or not they are credited yet."""

    def __init__(self, books: Books, year: int, replaced: Sequence[StatementRow]) -> None:
        self.books, self.year = books, year
        self.accounts: dict[int, Account] = {}  # by customer; a run carries each on from letter to letter
        self.left: dict[int | None, Decimal] = {}  # what is open on each document
        self._replaced = {row.number for row in replaced}
        self._same_year = {row.number for row in replaced if row.period.first in books.tariff.year(year)}

    def load(self, customer_ids: Collection[int]) -> None:
        new = set(customer_ids) - self.accounts.keys()
        coming = Instalment.year == self.year + 1, col(Instalment.due) >= self.books.today
        query = select(Instalment.document).where(*coming, among(Instalment.customer_id, new))
        ahead, movements = set(self.books.session.exec(query)) - {None}, accounts.movements(self.books, new)
        for key in new:
            self.accounts[key] = self._account(movements.get(key, ()), ahead)

    def _account(self, movements: Sequence[Movement], ahead: Collection[int | None]) -> Account:
        """Next year's rates that are `ahead` are shown with the rates, and not as unpaid."""
        # A credited document and its note cancel out, and would only confuse a reader.
        gone = {*self._replaced, *(each.settles for each in movements if each.kind == "document")} - {None}
        # A replaced credit stays for a moment, to see how much of it has been set off or paid out.
        withdrawn = [each for each in movements if each.document in self._same_year and each.amount < 0]
        kept = [each for each in movements if each.kind != "document" or not gone & {each.document, each.settles}]
        held, old_credit = standing([*kept, *withdrawn]), -total(each.amount for each in withdrawn)
        claims, unused = held.open, min(held.credit, old_credit)
        self.left |= {claim.movement.document: claim.left for claim in claims if claim.movement.document}
        return Account(
            tuple(self._unpaid(claim) for claim in claims if claim.movement.document not in ahead),
            held.credit - unused,
            given=old_credit - unused,
            written_off=-total(each.amount for each in in_force(kept, None) if each.kind == "write_off"),
        )

    def _unpaid(self, claim: Claim) -> Unpaid:
        return Unpaid(claim_name(claim.movement), claim.due, claim.left, claim.movement.id in self._planned)

    @cached_property
    def _planned(self) -> set[int]:
        return planned_entries(self.books)
