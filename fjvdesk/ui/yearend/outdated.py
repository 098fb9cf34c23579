"""Keeping Huskeliste up with what a comparison of issued statements has found."""

from collections.abc import Collection, Sequence

from fjvdesk.office.yearend import outdated
from fjvdesk.office.yearend.difference import Correction
from fjvdesk.ui.desk import Desk


def remember(desk: Desk, installation_ids: Collection[int] | None, corrections: Sequence[Correction]) -> None:
    if not desk.office.read_only and desk.read(outdated.is_news, installation_ids, corrections):
        desk.run(outdated.remember, installation_ids, corrections)
