"""Who pays a fee on a rate's bill."""

from fjvdesk.store.tables.register import Customer
from fjvdesk.tariff.sheet import Sheet


def owes_manual_fee(sheet: Sheet, customer: Customer, *, mandate: bool) -> bool:
    """Everyone without a mandate owes the fee for paying by hand, unless the sheet exempts an electronic bill."""
    return not mandate and not (customer.electronic and sheet.instalments.electronic_exempt)
