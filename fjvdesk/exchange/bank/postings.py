"""The plain columns that the bank's own formats are turned into, so that one import reads them all."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from fjvdesk.exchange.table import Row, TableFile

LONGEST_MESSAGE = 300


class BankFormat(StrEnum):
    """As the window names them."""

    STATEMENT = "kontoudtog fra banken (camt.053)"
    NOTIFICATION = "advisering fra banken (camt.054)"
    FI_ADVICE = "FI-advisering fra banken"


class Marking(StrEnum):
    """What the bank says of a posting that is no ordinary payment."""

    NONE = ""
    REVERSAL = "Tilbageførsel"
    SUM = "Sum uden specifikation"
    PARTS_DIFFER = "Delene giver ikke summen"
    UNKNOWN = "Ukendt markering"


class Posting(NamedTuple):
    """One row, as text. Its fields stand in the order of `TITLES`."""

    day: str
    amount: str  # negative when money goes out
    text: str = ""
    payer: str = ""
    message: str = ""
    payment_id: str = ""
    status: str = ""
    currency: str = ""
    reference: str = ""  # the bank's own. Several are parted by spaces
    account: str = ""
    creditor: str = ""
    batch: str = ""  # the same for the parts of one sum in the file
    marking: str = Marking.NONE


TITLES = (
    "Dato",
    "Beløb",
    "Tekst",
    "Indbetaler",
    "Meddelelse",
    "Betalings-id",
    "Status",
    "Valuta",
    "Bankens reference",
    "Værkets konto",
    "FI-kreditornr.",
    "Del af sum",
    "Bankens markering",
)


def as_table(path: Path, bank_format: BankFormat, postings: dict[int, Posting], notes: Sequence[str] = ()) -> TableFile:
    """A table of the postings, which are given by their row numbers."""

    def rows() -> Iterator[Row]:
        yield 0, list(TITLES)
        for number, posting in postings.items():
            yield number, list(posting)

    return TableFile(path.name, rows, length=max(postings, default=0), shape=bank_format, notes=notes)
