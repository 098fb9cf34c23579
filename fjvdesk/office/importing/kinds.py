"""What can be imported from a table."""

from fjvdesk.office.importing.bank_import import BANK
from fjvdesk.office.importing.meter_list import METERS
from fjvdesk.office.importing.old_statements import OLD_STATEMENTS
from fjvdesk.office.importing.readings.readings_import import READINGS
from fjvdesk.office.importing.register.register_import import REGISTER
from fjvdesk.office.importing.work.job import ImportKind


def kinds() -> list[ImportKind]:
    return [REGISTER, READINGS, BANK, OLD_STATEMENTS, METERS]
