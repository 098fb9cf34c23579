"""The customers and owners that the register's file names."""

import re
from collections.abc import Iterator, Set
from typing import Any

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import ImportField
from fjvdesk.office.importing.register.rows import Details
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.numbering import ByNumber
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.office.ledger import estates
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.register import Customer

_SECRET = ("pin", "logon_id")
_COMPANY = re.compile(
    r"(?<![\w/])(aps|ivs|[aikp]/s|[afs]\.?m\.?b\.?a|kommune|menighedsråd|\w*(forening|selskab)(en|et)?)(?![\w/])",
    re.IGNORECASE,
)
_TELLING = ("cvr", "phone", "email")  # with the name, each of these tells who it is


def shown(value: Any) -> str:
    """A detail as a message quotes it."""
    if isinstance(value, bool):
        return "ja" if value else "nej"
    return f"»{value}«" if value else "intet"


class People:
    def __init__(
        self, state: RegisterState, pending: PendingChanges, fields: dict[str, ImportField], in_file: Set[str]
    ) -> None:
        self.state = state
        self.pending = pending
        self.fields = fields
        self.in_file = in_file
        self._numbers = ByNumber((customer.number, customer) for customer in state.customers.values())
        self._named = {
            (customer.name.casefold(), customer.address.casefold()): customer for customer in state.customers.values()
        }
        self._namesakes = grouped(state.customers.values(), lambda customer: customer.name.casefold())
        self._estates = estates.by_customer(state.books)
        self._first_rows: dict[tuple[int, str], int] = {}  # the row that first gave a customer's detail
        taken = [int(number) for number in (*self._numbers.exact, *in_file) if number.isdecimal() and len(number) < 16]
        self._last_number = max(taken, default=1000)

    def find(self, details: Details) -> Fact | None:
        """The customer with that number. An owner who has none is found by name and address."""
        if "number" in details:
            return self._numbers.find(details["number"], self.in_file)
        if "address" in details:
            return self._named.get((details["name"].casefold(), details["address"].casefold()))
        return None

    def surely_the_same(self, details: Details) -> Fact | None:
        """The one customer whom an owner without a number must be.

        They have the same name, and it is a company's or comes with the same CVR number, phone or e-mail. No other
        detail may differ.
        """
        if "number" in details or "name" not in details:
            return None
        fitting = []
        for customer in self._namesakes.get(details["name"].casefold(), ()):
            on_file = vars(customer)
            shared = [key for key in details if on_file[key] != "" and on_file[key] is not None]
            is_told = _COMPANY.search(customer.name) or any(key in shared for key in _TELLING)
            if is_told and not customer.anonymised and all(on_file[key] == details[key] for key in shared):
                fitting.append(customer)
        return fitting[0] if len(fitting) == 1 else None

    def warn_of_namesake(self, owner: Fact, row: int) -> None:
        """Says so if a new owner has the name of another customer, who may or may not be the same."""
        first = self._namesakes[owner.name.casefold()][0]
        if first is not owner:
            self.pending.job.report.warn(
                f"Ejeren {owner.name} bliver en ny kunde, nr. {owner.number}, men har samme navn som kunde "
                f"{first.number}. Er det den samme, så giv ejeren samme kundenummer alle steder i filen.",
                row,
            )

    def is_given(self, customer: Fact, key: str) -> bool:
        """Whether an earlier row of the file has given that detail of the customer."""
        return (customer.id, key) in self._first_rows

    def next_number(self) -> str:
        self._last_number += 1
        return str(self._last_number)

    def free_number(self, wanted: str) -> str:
        """The wanted number, or the next free one if another customer has it."""
        return self.next_number() if self._numbers.alike(wanted) else wanted

    def check(self, known: Fact | None, details: Details, prefix: str = "") -> None:
        """Refuses a new customer without a name, an anonymised one, and details that an earlier row contradicts."""
        if known is None:
            if "name" not in details:
                raise Refused(f"{self.fields[prefix + 'name'].title} mangler. Udfyld det.")
            return
        if known.anonymised:
            raise Refused(f"Kunde {known.number} er anonymiseret. Giv kunden et nyt nummer.")
        for key, value in details.items():
            if key != "number" and value != vars(known)[key] and (row := self._first_rows.get((known.id, key))):
                there = "anderledes" if key in _SECRET else shown(vars(known)[key])
                raise Refused(
                    f"Kunde {known.number} står også i række {row}, hvor {self.fields[key].title} er "
                    f"{there}. Ret det ene sted, eller brug to kundenumre."
                )

    def keep(self, known: Fact | None, details: Details, row: int, private: bool) -> tuple[Fact, list[str]]:
        """Adds or updates a customer. Returns the customer, and a phrase for each detail that changed.

        With `private`, a new customer who has no CVR number is a consumer. An estate is left as it is, since a list
        that is older than the estate would give it the name and address of the dead or bankrupt customer again.
        """
        if known and known.id in self._estates:
            self._warn_about_estate(known, details, row)
            return known, []
        changes = []
        if known is None:
            if "number" not in details:
                self._last_number += 1
            usual = {"number": str(self._last_number), "consumer": private and "cvr" not in details}
            known = self.pending.add(Customer, **usual | details)
            self._numbers.exact[known.number] = self.state.customers[known.id] = known
            self._named.setdefault((known.name.casefold(), known.address.casefold()), known)
            self._namesakes.setdefault(known.name.casefold(), []).append(known)
            if known.consumer and "consumer" not in details and _COMPANY.search(known.name):
                self.pending.job.report.warn(
                    f"{known.name} ligner en virksomhed, men har intet CVR-nummer og bliver derfor privatkunde. "
                    "Skriv CVR-nummeret i filen, eller ret kunden bagefter.",
                    row,
                )
        else:
            changeable = {key: value for key, value in details.items() if key != "number"}
            before = self.pending.change(Customer, known, changeable)
            changes = [] if self.pending.is_new(known) else list(self._phrases(known, before, row))
            if changes:
                self.pending.log(f"Kunde {known.number} ændret ved indlæsning: {'; '.join(changes)}", None, known.id)
        for key in details:
            self._first_rows.setdefault((known.id, key), row)
        return known, changes

    def _warn_about_estate(self, estate: Fact, details: Details, row: int) -> None:
        if any(key != "number" and value != vars(estate)[key] for key, value in details.items()):
            self.pending.job.report.warn(
                f"Kunde {estate.number}, {estate.name}, er et bo, så kundens oplysninger ændres ikke ved indlæsning. "
                "Ret dem under »Boet« på kundens side.",
                row,
            )

    def _phrases(self, customer: Fact, before: Details, row: int) -> Iterator[str]:
        for key, old in before.items():
            new = vars(customer)[key]
            yield f"{self.fields[key].title} " + ("ændres" if key in _SECRET else f"{shown(old)} bliver {shown(new)}")
            if key == "name" and not set(old.casefold().split()) & set(new.casefold().split()):
                self.pending.job.report.warn(
                    f"Kunde {customer.number} skifter navn fra »{old}« til »{new}«. Er det en ny beboer, "
                    "skal det i stedet registreres som en flytning.",
                    row,
                )
