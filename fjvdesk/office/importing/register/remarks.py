"""The remarks that the register's file has on installations."""

import re
from collections.abc import Iterator

from fjvdesk.office.importing.register.rows import RegisterRow
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.store.tables.remarks import Remark

_SAYS_MORE = re.compile(
    r"flytte|flytning|udtrådt|målerskift|måler\w* (er )?(ud)?skift|ny måler|\b(kwh|mwh|gj|m2|m²)\b", re.IGNORECASE
)


class Remarks:
    def __init__(self, state: RegisterState, pending: PendingChanges) -> None:
        self.state = state
        self.pending = pending

    def keep(self, row: RegisterRow, installation: Fact, payer: Fact | None) -> Iterator[str]:
        """Keeps the row's remark, and gives a phrase if it is new or changed. The phrase goes into the history, so it
        does not quote the remark.
        """
        if not row.remark:
            return
        customer_id = payer.id if payer else None
        remark = self.state.remarks.get((installation.id, customer_id))
        if remark is None and not row.remark_is_read and _SAYS_MORE.search(row.remark):
            warning = (
                f"Installation {installation.number} har bemærkningen »{row.remark[:80]}«. "
                "Den ændrer intet i afregningen."
            )
            self.pending.job.report.warn(warning, row.record.row)
        if remark is None:
            remark = self.pending.add(Remark, installation_id=installation.id, customer_id=customer_id, text=row.remark)
            self.state.remarks[installation.id, customer_id] = remark
            yield "bemærkning"
        elif " ".join(remark.text.split()) != row.remark:
            self.pending.change(Remark, remark, {"text": row.remark})
            yield "bemærkningen ændres"
