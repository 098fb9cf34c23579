"""A service pipe that several properties share, entered once for them all."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlmodel import col, select

from fjvdesk.billing.connections.project import shared_stretches
from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Refused
from fjvdesk.office.connections import cases
from fjvdesk.office.connections.sharing import sharers
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.connections import PipeBranch


@dataclass(frozen=True)
class Branch:
    case_id: int | None  # none: a property that is connected already, and gets nothing back
    metres: Decimal  # along the shared pipe


def branches_of(books: Books, name: str) -> list[Branch]:
    return [Branch(sharer.case_id, sharer.metres) for sharer in sharers(books).get(name, ())]


def shares(branches: Sequence[Branch]) -> list[Decimal]:
    """The metres of the shared pipe that each pays for. Branches at 10 and 30 m pay for 5 and 5 + 20 m."""
    everyone = [branch.metres for branch in branches]
    metres_paid = []
    for branch in branches:
        stretches = shared_stretches(branch.metres, everyone)
        metres = sum((stretch.m / stretch.properties for stretch in stretches), Decimal(0))
        metres_paid.append(rounded(metres))
    return metres_paid


def save_pipe(books: Books, name: str, branches: Sequence[Branch], before: str = "") -> None:
    """Saves the pipe in place of the one named `before`. No branches removes it. Sent offers stay as they are."""
    case_ids = [branch.case_id for branch in branches if branch.case_id]
    if not name.strip():
        raise Refused("Navnet mangler.", field="name")
    if name != before and name in sharers(books):
        raise Refused(f"Der er allerede en fælles stikledning, som hedder »{name}«.", field="name")
    if len(set(case_ids)) < len(case_ids):
        raise Refused("Den samme sag står der to gange.", field="branches")
    if branches and (len(branches) < 2 or not case_ids):
        raise Refused("En fælles stikledning har mindst to ejendomme, heraf mindst én sag.", field="branches")
    if any(branch.metres <= 0 for branch in branches):
        raise Refused("Hver ejendom skal have mere end 0 m af den fælles ledning.", field="branches")
    on_it = cases.load_cases(books, case_ids)
    for case in on_it:
        if case.shared_pipe not in ("", before):
            raise Refused(f"{case.row.address} er allerede på »{case.shared_pipe}«.", field="branches")
    replaced = col(PipeBranch.pipe).in_([before, name]) | col(PipeBranch.case_id).in_(case_ids)
    for old_branch in books.session.exec(select(PipeBranch).where(replaced)).all():
        books.session.delete(old_branch)
    books.session.flush()
    for branch in branches:
        books.add(PipeBranch(pipe=name, case_id=branch.case_id, metres=branch.metres))
    outcome = f"gemt med {len(branches)} ejendomme" if branches else "slettet"
    books.log(f"Fælles stikledning »{name}« {outcome}")
