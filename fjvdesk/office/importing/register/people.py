"""The customers and owners that the register's file names."""

from collections.abc import Iterator, Set
from typing import Any

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import ImportField
from fjvdesk.office.importing.register.rows import Details
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.numbering import ByNumber
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.store.tables.register import Customer

_SECRET = ("pin", "logon_id")


def shown(value: Any) -> str:
    return ("ja" if value else "nej") if isinstance(value, bool) else f"»{value}«" if value else "intet"


class People:
    def __init__(
        self, state: RegisterState, pending: PendingChanges, fields: dict[str, ImportField], in_file: Set[str]
    ) -> None:
        self.state, self.pending, self.fields, self.in_file = state, pending, fields, in_file
        self._numbers = ByNumber((each.number, each) for each in state.customers.values())
        self._named = {(each.name.casefold(), each.address.casefold()): each for each in state.customers.values()}
        self._said: dict[tuple[int, str], int] = {}  # the row that first gave a customer's detail
        taken = [int(each) for each in (*self._numbers.exact, *in_file) if each.isdecimal() and len(each) < 16]
        self._last_number = max(taken, default=1000)

    def find(self, details: Details) -> Fact | None:
        """By number, or an owner without one by name and address."""
        if "number" in details:
            return self._numbers.find(details["number"], self.in_file)
        return (
            self._named.get((details["name"].casefold(), details["address"].casefold()))
            if "address" in details
            else None
        )

    def next_number(self) -> str:
        self._last_number += 1
        return str(self._last_number)

    def free_number(self, wanted: str) -> str:
        """That one, unless another customer has it."""
        return self.next_number() if self._numbers.alike(wanted) else wanted

    def check(self, known: Fact | None, details: Details, prefix: str = "") -> None:
        if known is None:
            if "name" not in details:
                raise Refused(f"{self.fields[prefix + 'name'].title} mangler. Udfyld det.")
            return
        if known.anonymised:
            raise Refused(f"Kunde {known.number} er anonymiseret. Giv kunden et nyt nummer.")
        for key, value in details.items():
            if key != "number" and value != getattr(known, key) and (row := self._said.get((known.id, key))):
                raise Refused(
                    f"Kunde {known.number} står også i række {row}, hvor {self.fields[key].title} er "
                    f"{shown(getattr(known, key))}. Ret det ene sted, eller brug to kundenumre."
                )

    def keep(self, known: Fact | None, details: Details, row: int, private: bool) -> tuple[Fact, list[str]]:
        """The customer, and a phrase for each detail that changed. `private` holds for a new one without a CVR."""
        changes = []
        if known is None:
            if "number" not in details:
                self._last_number += 1
            usual = {"number": str(self._last_number), "consumer": private and "cvr" not in details}
            known = self.pending.add(Customer, **usual | details)
            self._numbers.exact[known.number] = self.state.customers[known.id] = known
            self._named.setdefault((known.name.casefold(), known.address.casefold()), known)
        else:
            before = self.pending.change(Customer, known, {k: v for k, v in details.items() if k != "number"})
            changes = [] if self.pending.is_new(known) else list(self._phrases(known, before, row))
            if changes:
                self.pending.log(f"Kunde {known.number} ændret ved indlæsning: {'; '.join(changes)}", None, known.id)
        for key in details:
            self._said.setdefault((known.id, key), row)
        return known, changes

    def _phrases(self, customer: Fact, before: Details, row: int) -> Iterator[str]:
        for key, old in before.items():
            new = getattr(customer, key)
            yield f"{self.fields[key].title} " + ("ændres" if key in _SECRET else f"{shown(old)} bliver {shown(new)}")
            if key == "name" and not set(old.casefold().split()) & set(new.casefold().split()):
                self.pending.job.report.warn(
                    f"Kunde {customer.number} skifter navn fra »{old}« til »{new}«. Er det en ny beboer, "
                    "skal det i stedet registreres som en flytning.",
                    row,
                )
