"""Recording a year's missing readings in one go: some typed, and the rest estimated."""

from collections.abc import Mapping, Sequence

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.office.register.estimates import ProposedEstimate, record_proposals
from fjvdesk.office.register.readings import add_readings
from fjvdesk.office.session.books import Books


def record_missing(books: Books, typed: Mapping[int, Reading], estimated: Sequence[ProposedEstimate]) -> None:
    """`typed` is by meter. All of it is stored, or nothing."""
    add_readings(books, typed)
    record_proposals(books, estimated)
