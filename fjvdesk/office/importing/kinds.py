"""What can be imported from a table."""

from fjvdesk.office.importing.job import Kind
from fjvdesk.office.importing.readings import READINGS
from fjvdesk.office.importing.register import REGISTER
from fjvdesk.office.payments.bank_import import BANK
from fjvdesk.office.trial.importing import OLD_STATEMENTS


def kinds() -> list[Kind]:
    return [REGISTER, READINGS, BANK, OLD_STATEMENTS]
