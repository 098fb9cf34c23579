"""A statement as lists show it: small enough to hold a whole year of."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any

from fjvdesk.billing.receivables.payments import Payment
from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.letters.heat.statement import figures
from fjvdesk.office.ledger.statements import Blocked, Draft
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer


class StatementState(StrEnum):
    BLOCKED = "blocked"  # it cannot be calculated
    SUSPICIOUS = "suspicious"  # it can be issued, but something in it looks wrong
    READY = "ready"
    WAITING = "waiting"  # its period has not ended
    ISSUED = "issued"


STATES: dict[StatementState, str] = {
    StatementState.BLOCKED: "Blokeret",
    StatementState.SUSPICIOUS: "Se efter",
    StatementState.READY: "Klar",
    StatementState.WAITING: "Ikke slut",
    StatementState.ISSUED: "Udstedt",
}
"""In the order in which they need attention."""


@dataclass(frozen=True, slots=True)
class StatementRow:
    state: StatementState
    site: Site
    period: Period
    customer_number: str = ""
    name: str = ""
    figures: dict[str, str] = field(default_factory=dict)  # empty when it cannot be calculated
    number: int | None = None
    reason: str = ""
    field: str = ""  # what to mend, as in `Blocked`
    issued: date | None = None
    estimated: bool = False  # some of its use is an estimate
    payments: tuple[Payment, ...] = ()  # how a draft would be paid, if the review was asked to tell

    @property
    def installation_id(self) -> int:
        return self.site.id

    @property
    def key(self) -> tuple[int, Period, str]:
        """What tells one statement from another, whether it is issued or not."""
        return self.site.id, self.period, self.customer_number

    @property
    def can_issue(self) -> bool:
        return self.state in (StatementState.READY, StatementState.SUSPICIOUS)

    @property
    def status(self) -> str:
        if self.number:
            return f"Nr. {self.number}"
        if self.estimated and self.can_issue:
            return f"{STATES[self.state]}, skønnet"
        return STATES[self.state]

    def figure(self, name: str) -> Decimal | None:
        return Decimal(self.figures[name]) if name in self.figures else None

    def as_json(self) -> dict[str, Any]:
        days = {"from": self.period.first.isoformat(), "to": self.period.last.isoformat()}
        who = {"installation": self.site.number, "customer": self.customer_number, "name": self.name}
        if not self.figures:
            return {**who, "address": self.site.street, **days, "reason": self.reason}
        return {
            **who,
            "address": self.site.street,
            "postcode": self.site.postcode,
            "town": self.site.town,
            **days,
            "area_m2": self.figures.get("area_m2"),
            "energy_kwh": int(self.figures["energy_kwh"]),
            **{name: self.figures[name] for name in ("net", "vat", "total", "billed", "balance")},
            "number": self.number,
            "warnings": self.reason.splitlines(),
        }


def not_ended(period: Period) -> str:
    return f"Perioden slutter først {danish.day(period.last)}. Opgørelsen kan ikke udstedes før."


def draft_row(draft: Draft, customer: Customer) -> StatementRow:
    return StatementRow(
        state=StatementState.READY,
        site=draft.supply.site,
        period=draft.obligation.period,
        customer_number=customer.number,
        name=customer.name,
        figures=figures(draft.statement),
        estimated=draft.statement.use.estimated,
    )


def blocked_row(blocked: Blocked, customer: Customer | None) -> StatementRow:
    return StatementRow(
        state=StatementState.BLOCKED,
        site=blocked.supply.site,
        period=blocked.obligation.period,
        customer_number=customer.number if customer else "",
        name=customer.name if customer else "",
        reason=blocked.reason,
        field=blocked.field,
    )


def issued_row(statement: StoredDocument, its_figures: dict[str, str], site: Site, customer: Customer) -> StatementRow:
    return StatementRow(
        state=StatementState.ISSUED,
        site=site,
        period=Period.of(statement.first_day, statement.last_day),
        customer_number=customer.number,
        name=customer.name,
        figures=its_figures,
        number=statement.number,
        issued=statement.day,
    )
