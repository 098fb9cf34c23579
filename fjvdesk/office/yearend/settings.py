"""When a statement looks wrong."""

from decimal import Decimal
from typing import ClassVar

from pydantic import Field

from fjvdesk.billing.statements.suspicion import SuspicionLimits
from fjvdesk.core.models import Quantity
from fjvdesk.office.session.settings import Settings


class Checks(Settings):
    key: ClassVar[str] = "yearend"
    use_percent: Quantity = Field(default=Decimal(35), ge=1)
    balance: Quantity = Decimal(5000)
    balance_percent: Quantity = Field(default=Decimal(20), le=100)

    @property
    def limits(self) -> SuspicionLimits:
        return SuspicionLimits(self.use_percent, self.balance, self.balance_percent)
