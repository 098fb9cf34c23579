"""The work date, and going back to an older copy of the data file."""

import shutil

from fjvdesk.office.safety import restore
from tests.money.sentences import sentence


@sentence("The work date is set to {day}")
def set_work_date(world, day):
    """For the next step alone."""
    world.wrong_work_date = day


@sentence("Take a backup")
def back_up(world):
    shutil.copyfile(world.desk.office.path, world.desk.folder / "copy.fjv")


@sentence("Restore the backup")
def restore_backup(world):
    office = world.desk.office
    office.file.let_go()
    restored = restore.restore(world.desk.folder / "copy.fjv", office.path, max(world.letters, default=0), world.today)
    world.said = list(restored.lost)
