"""Asking for a change that may touch issued statements."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from fjvdesk.core import danish
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import confirm, tell
from fjvdesk.ui.widgets.form import Form, FormDialog, Values


class _Difference(NamedTuple):
    """Issued statements that do not fit the facts, and what correcting them would change."""

    numbers: list[int]
    change: object


class Aftermath:
    """Made before a fact is changed. Called afterwards, it tells if an issued statement has stopped fitting."""

    def __init__(self, desk: Desk, installation_id: int) -> None:
        self.desk = desk
        self.installation_id = installation_id
        self._before = self._differences()

    def __call__(self, notes: object = None) -> None:
        """`notes` is what the operation returned: a list holds sentences for the user."""
        sentences = [str(note) for note in notes] if isinstance(notes, list) else []
        differences = self._differences()
        if differences and differences != self._before:
            self._offer_corrections(differences, sentences)
        elif sentences:
            tell(self.desk.window, "\n".join(sentences))

    def _offer_corrections(self, differences: list[_Difference], sentences: list[str]) -> None:
        from fjvdesk.ui.yearend.corrections import show_corrections  # late, so that a property opens quickly

        numbers: list[str] = []
        for difference in differences:
            numbers += map(str, difference.numbers)
        text = (
            f"Ændringen er gemt. Opgørelse nr. {danish.listing(numbers)} passer ikke længere med oplysningerne, "
            "men står ved magt, til du retter den."
        )
        show = partial(show_corrections, self.desk, [self.installation_id])
        confirm(self.desk.window, "\n".join([*sentences, text]), "Se forskellen", show, no="Senere")

    def _differences(self) -> list[_Difference]:
        # Imported late, so that a property opens quickly.
        from fjvdesk.office.yearend.corrections import differences
        from fjvdesk.ui.yearend.outdated import remember

        corrections = self.desk.read(differences, [self.installation_id])
        remember(self.desk, [self.installation_id], corrections)
        return [_Difference(correction.numbers, correction.change) for correction in corrections]


def ask_change(
    desk: Desk, installation_id: int, title: str, form: Form, submit: Callable[[Values], object], **options: Any
) -> None:
    """Opens a form for a change, and tells afterwards of statements that no longer fit.

    `options` are those of `FormDialog`.
    """
    FormDialog(desk.window, title, form, submit, then=Aftermath(desk, installation_id), **options).open()


def confirm_change(desk: Desk, installation_id: int, text: str, verb: str, change: Callable[[], object]) -> None:
    """Asks before a change is made, and tells afterwards of statements that no longer fit."""
    aftermath = Aftermath(desk, installation_id)
    confirm(desk.window, text, verb, lambda: aftermath(change()))
