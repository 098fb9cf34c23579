"""Asking for a change that may touch issued statements."""

from collections.abc import Callable
from typing import Any

from fjvdesk.core import danish
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import confirm, tell
from fjvdesk.ui.widgets.form import Form, FormDialog, Values


class Aftermath:
    """Made before a fact is changed. Called afterwards, it tells if an issued statement has stopped fitting."""

    def __init__(self, desk: Desk, installation_id: int) -> None:
        self.desk, self.installation_id = desk, installation_id
        self._before = self._differing()

    def __call__(self, notes: object = None) -> None:
        """`notes` is what the operation returned: a list holds sentences for the user."""
        said = [str(note) for note in notes] if isinstance(notes, list) else []
        if (found := self._differing()) and found != self._before:
            from fjvdesk.ui.yearend.corrections import show_corrections

            numbers = danish.listing([str(number) for numbers, _ in found for number in numbers])
            text = (
                f"Ændringen er gemt. Opgørelse nr. {numbers} passer ikke længere med oplysningerne, "
                "men står ved magt, til du retter den."
            )
            ids = [self.installation_id]
            confirm(
                self.desk.window,
                "\n".join([*said, text]),
                "Se forskellen",
                lambda: show_corrections(self.desk, ids),
                no="Senere",
            )
        elif said:
            tell(self.desk.window, "\n".join(said))

    def _differing(self) -> list[tuple[list[int], object]]:
        from fjvdesk.office.yearend.corrections import differences
        from fjvdesk.ui.yearend.outdated import remember

        corrections = self.desk.read(differences, [self.installation_id])
        remember(self.desk, [self.installation_id], corrections)
        return [(correction.numbers, correction.change) for correction in corrections]


def ask_change(
    desk: Desk, installation_id: int, title: str, form: Form, submit: Callable[[Values], object], **options: Any
) -> None:
    """`options` are those of `FormDialog`."""
    FormDialog(desk.window, title, form, submit, then=Aftermath(desk, installation_id), **options).open()


def confirm_change(desk: Desk, installation_id: int, text: str, verb: str, change: Callable[[], object]) -> None:
    aftermath = Aftermath(desk, installation_id)
    confirm(desk.window, text, verb, lambda: aftermath(change()))
