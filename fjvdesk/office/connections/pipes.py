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
    return [Branch(each.case_id, each.metres) for each in sharers(books).get(name, ())]


def shares(branches: Sequence[Branch]) -> list[Decimal]:
    """The metres of the shared pipe that each pays for."""
    everyone = [each.metres for each in branches]
    return [
        rounded(sum((stretch.m / stretch.properties for stretch in shared_stretches(own, everyone)), Decimal(0)))
        for own in everyone
    ]


def save_pipe(books: Books, name: str, branches: Sequence[Branch], before: str = "") -> None:
    """In place of the pipe named `before`. No branches removes it. Offers that are sent stay as they are."""
    ids = [each.case_id for each in branches if each.case_id]
    if not name.strip():
        raise Refused("Navnet mangler.", field="name")
    if name != before and name in sharers(books):
        raise Refused(f"Der er allerede en fælles stikledning, som hedder »{name}«.", field="name")
    if len(set(ids)) < len(ids):
        raise Refused("Den samme sag står der to gange.", field="branches")
    if branches and (len(branches) < 2 or not ids):
        raise Refused("En fælles stikledning har mindst to ejendomme, heraf mindst én sag.", field="branches")
    if any(each.metres <= 0 for each in branches):
        raise Refused("Hver ejendom skal have mere end 0 m af den fælles ledning.", field="branches")
    on_it = cases.load_cases(books, ids)
    for case in on_it:
        if case.shared_pipe not in ("", before):
            raise Refused(f"{case.row.address} er allerede på »{case.shared_pipe}«.", field="branches")
    replaced = col(PipeBranch.pipe).in_([before, name]) | col(PipeBranch.case_id).in_(ids)
    for row in books.session.exec(select(PipeBranch).where(replaced)).all():
        books.session.delete(row)
    books.session.flush()
    for each in branches:
        books.add(PipeBranch(pipe=name, case_id=each.case_id, metres=each.metres))
    books.log(f"Fælles stikledning »{name}« {f'gemt med {len(branches)} ejendomme' if branches else 'slettet'}")
