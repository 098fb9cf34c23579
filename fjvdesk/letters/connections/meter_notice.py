"""The warning that fixed charges begin unless a meter is mounted."""

from datetime import date

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.letters.model.blocks import Block, Heading, Highlight, Text
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.passages import parts


def meter_notice(day: date, deadline: date, months: int, fixed: Bill) -> Document:
    """The letter that gives the deadline for mounting a meter. `fixed` is a whole year's fixed charges."""
    blocks: list[Block] = [
        Highlight("Måleren skal være sat op senest", danish.long_day(deadline)),
        Text(
            f"Stikledningen er lagt, men der er endnu ikke sat en måler op. Fristen er {months} måneder fra regningen "
            f"for stikledningen. Er måleren ikke oppe til tiden, regnes den alligevel for sat op, og du betaler de "
            f"faste bidrag fra {danish.long_day(deadline + DAY)}, selv om du ikke får varme."
        ),
        Text("Kontakt os, når husets varmeanlæg er klar, så aftaler vi en dag."),
    ]
    if fixed.lines:
        year = fixed.lines[0].period
        blocks += [Heading("De faste bidrag med dagens priser"), parts.bill_table(fixed, year, "Om året inkl. moms")]
    return Document(
        DocumentKind.METER_NOTICE, "Frist for opsætning af måler", day, tuple(blocks), assumed=fixed.assumed
    )
