"""The year settled here, without issuing, beside the earlier system's figures."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.trials.old_causes import Cause, DifferenceTopic, causes
from fjvdesk.billing.trials.old_system import OldAndNew, OldFigures
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, total
from fjvdesk.office.ledger.statements import Blocked, Draft, calculate_year, issued_statements
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.parties import Site
from fjvdesk.office.trial import old_figures
from fjvdesk.office.yearend import chunks
from fjvdesk.office.yearend.rows import StatementRow, blocked_row
from fjvdesk.store.bulk import grouped


class TrialOutcome(StrEnum):
    """In the order in which they need attention."""

    DIFFERS = "Afviger"
    BLOCKED = "Blokeret"
    ROUNDING = "Afrunding"
    SAME = "Stemmer"


@dataclass(frozen=True)
class TrialRow:
    site: Site
    name: str  # the year's last payer
    old: OldFigures
    compared: OldAndNew | None = None  # none: it cannot be settled here
    causes: list[Cause] = field(default_factory=list)
    blocked: StatementRow | None = None

    @property
    def outcome(self) -> TrialOutcome:
        if self.compared is None:
            return TrialOutcome.BLOCKED
        if any(cause.topic != DifferenceTopic.ROUNDING for cause in self.causes):
            return TrialOutcome.DIFFERS
        return TrialOutcome.ROUNDING if self.causes else TrialOutcome.SAME

    @property
    def total(self) -> Decimal | None:
        return self.compared.total if self.compared else None

    @property
    def difference(self) -> Decimal | None:
        return self.compared.difference if self.compared else None

    @property
    def where(self) -> str:
        """The lines that differ, or else what the difference is about."""
        lines = [cause.line for cause in self.causes if cause.line]
        topics = [cause.topic.value for cause in self.causes]
        return ", ".join(dict.fromkeys(lines or topics))

    @property
    def explanation(self) -> str:
        if self.compared:
            return "\n".join(cause.text for cause in self.causes)
        if self.blocked:
            return self.blocked.reason
        return "Installationen fik ikke varme i året. Kontrollér dens første dag og året."


@dataclass(frozen=True)
class Trial:
    year: int
    rows: list[TrialRow]  # the largest difference first
    without_figures: int  # installations that were not compared
    unit: str = "kWh"  # that the heat is sold in

    @property
    def counts(self) -> Counter[TrialOutcome]:
        return Counter(row.outcome for row in self.rows)

    @property
    def verdict(self) -> str:
        counts = self.counts
        parts = [f"{danish.number(counts[TrialOutcome.SAME])} af {danish.number(len(self.rows))} stemmer på øren"]
        wordings = {
            TrialOutcome.ROUNDING: "stemmer på nær afrunding",
            TrialOutcome.DIFFERS: "afviger",
            TrialOutcome.BLOCKED: "kan ikke beregnes endnu",
        }
        parts += [f"{danish.number(counts[outcome])} {text}" for outcome, text in wordings.items() if counts[outcome]]
        return f"{danish.listing(parts)}."

    @property
    def notes(self) -> str:
        """The sums, and a cause that many share."""
        settled = [row.compared for row in self.rows if row.compared]
        here = total(compared.total for compared in settled)
        old = total(compared.old.total for compared in settled)
        notes = [f"I alt {danish.kroner(here)} her mod {danish.kroner(old)} i det gamle system."] if settled else []
        differing = [row for row in self.rows if row.outcome == TrialOutcome.DIFFERS]
        places = Counter(row.where for row in differing if row.causes[0].topic != DifferenceTopic.UNKNOWN)
        for place, count in places.most_common(1):
            if count > 1:
                notes.append(f"{danish.number(count)} afviger samme sted: {place}.")
        amounts = Counter(row.difference for row in differing if row.difference)
        for amount, count in amounts.most_common(1):
            if count > 2 and 2 * count > len(differing):
                same = f"{danish.number(count)} afviger med netop {danish.kroner(abs(amount))}"
                notes.append(f"{same} Det tyder på et fast bidrag eller et gebyr.")
        if self.without_figures:
            notes.append(f"{danish.count(self.without_figures, 'installation', 'installationer')} har ingen gamle tal.")
        return " ".join(notes)


def run_trial(books: Books, year: int) -> Trial:
    """Settles the installations that have old figures, and compares. Issued statements are calculated afresh too."""
    old = old_figures.load(books, year)
    titles = {charge.id: charge.text for charge in old_figures.charges(books)}
    sites = parties.sites(books)
    rows = []
    for ids, progress in chunks.id_chunks(books, list(old), "Beregner prøveafregning"):
        issued = [row.number for row in issued_statements(books, year, ids)]
        settled = calculate_year(books, year, ids, ignoring=issued, progress=progress)
        names = {customer.id: customer.name for customer in chunks.customers_of(books, settled).values()}
        drafts = grouped(settled.drafts, lambda draft: draft.supply.site.id)
        blocked = {stopped.supply.site.id: stopped for stopped in settled.blocked}
        for installation_id in ids:
            rows.append(
                _row(
                    sites[installation_id],
                    old[installation_id],
                    drafts.get(installation_id, []),
                    blocked.get(installation_id),
                    names,
                    titles,
                )
            )
    rows.sort(key=lambda row: (list(TrialOutcome).index(row.outcome), -abs(row.difference or ZERO)))
    return Trial(year, rows, len(sites) - len(rows), old_figures.measures_of(books, year).unit)


def _row(
    site: Site,
    old: OldFigures,
    drafts: list[Draft],
    blocked: Blocked | None,
    names: dict[int, str],
    titles: dict[str, str],
) -> TrialRow:
    if blocked:
        name = names.get(blocked.obligation.customer_id or 0, "")
        return TrialRow(site, name, old, blocked=blocked_row(blocked, None))
    if not drafts:
        return TrialRow(site, "", old)
    compared = OldAndNew(old, [draft.statement for draft in drafts], titles)
    return TrialRow(site, names[drafts[-1].customer_id], old, compared, causes(compared))
