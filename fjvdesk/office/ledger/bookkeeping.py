"""The ledger accounts that the journal uses, and whom Betalingsservice collects from."""

from enum import StrEnum
from typing import ClassVar

from pydantic import Field

from fjvdesk.office.session.settings import Settings

LEDGER_ACCOUNTS = {
    "yearly": ("1010", "Faste bidrag"),
    "usage": ("1020", "Varmeforbrug"),
    "motivation": ("1030", "Motivationstarif"),
    "fee": ("1040", "Gebyrer"),
    "other": ("1050", "Andet salg"),
    "connection": ("1060", "Tilslutningsbidrag"),
    "extension": ("1070", "Udvidelsesbidrag"),
    "development": ("1080", "Byggemodning"),
    "dropped": ("1090", "Bortfaldne småbeløb"),
    "surplus": ("1095", "Tilbagebetalt overskud"),
    "loss": ("3900", "Tab på debitorer"),
    "interest": ("4310", "Renteindtægter"),
    "debtors": ("5600", "Debitorer"),
    "accrued": ("5650", "Ikke-faktureret salg"),
    "opening": ("5690", "Overførte saldi"),
    "bank": ("5820", "Bank"),
    "betalingsservice": ("5830", "Betalingsservice"),
    "instalment": ("6810", "Opkrævet aconto"),
    "deposit": ("6820", "Deposita"),
    "vat": ("6900", "Salgsmoms"),
}
"""Each with an example number. The group of a document's line is a key here."""


class Agreement(StrEnum):
    """The utility's agreement with Betalingsservice."""

    BASIS = "basis"  # it only draws by mandate
    TOTAL = "total"  # it also sends slips to those without one


class Bookkeeping(Settings):
    key: ClassVar[str] = "bookkeeping"
    numbers: dict[str, str] = Field(default_factory=dict)  # by the keys of LEDGER_ACCOUNTS
    agreement: Agreement | None = None  # none until the office has said
    collect_from_all: bool = False  # also from those without a mandate, who then get a slip from Betalingsservice
    pay_out_by_mandate: bool = False  # it takes an agreement with Betalingsservice

    @property
    def only_mandates(self) -> bool:
        """Whether Betalingsservice is known to send no slips."""
        return self.agreement is Agreement.BASIS

    @property
    def promises_slips(self) -> bool:
        """Whether letters leave it to Betalingsservice to send a slip to those without a mandate."""
        return self.collect_from_all and not self.only_mandates

    def number(self, account: str) -> str:
        return self.numbers.get(account) or LEDGER_ACCOUNTS[account][0]
