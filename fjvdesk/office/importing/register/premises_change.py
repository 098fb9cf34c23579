"""Changing installations' premises from a date, as both the register's file and BBR may."""

from datetime import date
from functools import cached_property

from sqlmodel import col, select

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Question
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.office.ledger.documents import uncredited
from fjvdesk.office.register.create import stored_facts
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import StoredPremises

FROM = Question(
    "from", "Ændringer gælder fra", "Hvornår gælder de ændrede arealer fra? Uden en dato gælder de fra arbejdsdatoen."
)


class PremisesChanges:
    def __init__(self, state: RegisterState, pending: PendingChanges) -> None:
        self.state = state
        self.pending = pending
        given = pending.job.answers.given.get(FROM.key)
        self.first_day = date.fromisoformat(given) if given else state.books.today

    def day_for(self, installation: Fact) -> date:
        day: date = max(self.first_day, installation.first_day)
        return day

    def check(self, installation: Fact) -> None:
        """Refuses a change on days that a statement covers."""
        self.pending.job.answers.offer(FROM)
        number, last = self.settled.get(installation.id, (0, date.min))
        if last >= self.day_for(installation):
            raise Refused(
                f"Opgørelse {number} dækker til og med {danish.day(last)}, så oplysningerne kan ikke ændres fra "
                f"{danish.day(self.day_for(installation))}. Vælg en senere dato, eller ret dem under Arealer."
            )

    def apply(self, installation: Fact, premises: Premises) -> None:
        day = self.day_for(installation)
        facts = stored_facts(premises)
        row = self.state.premises_row(installation, day)
        if row and row.first_day >= day:  # the earliest row also holds for the time before it
            self.pending.change(StoredPremises, row, {"facts": facts})
        else:
            self.pending.add(StoredPremises, installation_id=installation.id, first_day=day, facts=facts)

    @cached_property
    def settled(self) -> dict[int | None, tuple[int, date]]:
        """By installation: its latest statement, and that one's last day."""
        query = select(col(StoredDocument.installation_id), col(StoredDocument.number), col(StoredDocument.last_day))
        query = query.where(StoredDocument.kind == DocumentKind.STATEMENT, uncredited(StoredDocument.number))
        rows = self.state.books.session.exec(query.order_by(col(StoredDocument.last_day)))
        return {installation_id: (number, last) for installation_id, number, last in rows if last}
