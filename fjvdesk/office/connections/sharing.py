"""Who is on each shared service pipe, and whether they can be counted on to pay their part."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from sqlmodel import col, select

from fjvdesk.billing.connections.offer import SharedStretch
from fjvdesk.billing.connections.project import shared_stretches
from fjvdesk.office.connections.kinds import PaperRole
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.connections import CaseDocument, ConnectionCase, PipeBranch, VoidPaper


class NeighbourAnswer(StrEnum):
    JOINED = "joined"  # has accepted, or is connected already
    AWAITED = "awaited"
    LAPSED = "lapsed"


@dataclass(frozen=True)
class Sharer:
    case_id: int | None
    address: str
    metres: Decimal  # along the shared pipe
    answer: NeighbourAnswer


@dataclass(frozen=True)
class SharedPipe:
    """A shared pipe as one of its properties sees it."""

    name: str
    own: Sharer
    neighbours: tuple[Sharer, ...]

    @property
    def stretches(self) -> tuple[SharedStretch, ...]:
        """The property's part. An offer counts on every neighbour, but an invoice not on one whose offer has lapsed."""
        counted = list(self.neighbours)
        if self.own.answer is NeighbourAnswer.JOINED:
            counted = [neighbour for neighbour in counted if neighbour.answer is not NeighbourAnswer.LAPSED]
        return shared_stretches(self.own.metres, [sharer.metres for sharer in (self.own, *counted)])

    def addresses(self, answer: NeighbourAnswer) -> list[str]:
        return [neighbour.address for neighbour in self.neighbours if neighbour.answer is answer]


def sharers(books: Books) -> dict[str, list[Sharer]]:
    """Who is on each pipe, by its name and nearest branch first. A property that has said no is not on it."""
    query = select(PipeBranch, ConnectionCase).outerjoin(ConnectionCase).where(col(ConnectionCase.closed).is_(None))
    branches = books.session.exec(query.order_by(col(PipeBranch.metres))).all()
    lapsed = _with_lapsed_offer(books) if branches else set()
    pipes: dict[str, list[Sharer]] = {}
    for branch, case in branches:
        if case is None or case.accepted:
            answer = NeighbourAnswer.JOINED
        elif case.id in lapsed:
            answer = NeighbourAnswer.LAPSED
        else:
            answer = NeighbourAnswer.AWAITED
        address = case.address if case else ""
        pipes.setdefault(branch.pipe, []).append(Sharer(branch.case_id, address, branch.metres, answer))
    return pipes


def pipes_by_case(books: Books) -> dict[int, SharedPipe]:
    pipes = {}
    for name, everyone in sharers(books).items():
        for sharer in everyone:
            if sharer.case_id:
                neighbours = tuple(other for other in everyone if other is not sharer)
                pipes[sharer.case_id] = SharedPipe(name, sharer, neighbours)
    return pipes


def _with_lapsed_offer(books: Books) -> set[int]:
    offers = (
        select(CaseDocument.case_id, col(CaseDocument.valid_until))
        .join(PipeBranch, col(PipeBranch.case_id) == CaseDocument.case_id)
        .where(CaseDocument.role == PaperRole.OFFER, col(CaseDocument.number).not_in(select(VoidPaper.number)))
    )
    latest = dict(books.session.exec(offers.order_by(col(CaseDocument.number))).all())
    return {case_id for case_id, valid_until in latest.items() if valid_until and valid_until < books.today}
