"""What can be imported from a table."""

from fjvdesk.office.importing.job import Kind
from fjvdesk.office.importing.readings import READINGS
from fjvdesk.office.importing.register import REGISTER


def kinds() -> list[Kind]:
    return [REGISTER, READINGS]
