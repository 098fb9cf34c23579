"""The issued statements that no longer fit the facts, old beside new, and correcting them."""

from collections.abc import Collection, Sequence

from PySide6.QtWidgets import QDialog

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.crediting.undoing import Credited
from fjvdesk.office.yearend import corrections, review
from fjvdesk.office.yearend.difference import Correction, DifferenceRow, compared, described
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.payments.crediting import bulleted
from fjvdesk.ui.sending.step import send_numbers
from fjvdesk.ui.widgets.basics import button, column, confirm, fit, holding, label, row, split, tell, top_window
from fjvdesk.ui.widgets.editors import TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.yearend.outdated import remember

_NOTHING = "De udstedte opgørelser passer med aflæsninger, arealer, flytninger og takster, som de står nu."
_MEND_FIRST = "Er noget forkert, så ret først selve oplysningen, og kom tilbage hertil for at se forskellen."
_FOLLOWS_IN_GENERAL = [
    "Gebyrer og renter på de gamle opgørelser krediteres, og afskrivninger af dem tilbageføres.",
    "Betalingsordninger og bero fortsætter på de nye opgørelser.",
    "Næste års budgetter beregnes på ny, undtagen dem, værket selv har sat. Opkrævet aconto står ved magt.",
]


class CorrectionsDialog(QDialog):
    """Lists corrections and makes them. `anyway` is the number of a statement to replace although nothing differs."""

    def __init__(self, desk: Desk, pending: Sequence[Correction], anyway: int | None = None) -> None:
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.anyway = anyway
        list_columns: list[Column[Correction]] = [
            Column("Adresse", lambda correction: correction.site.street, stretch=True),
            Column("Nr.", lambda correction: ", ".join(map(str, correction.numbers))),
            Column("Forskel, kr.", lambda correction: None if correction.obstacle else correction.change, 2),
        ]
        line_columns: list[Column[DifferenceRow]] = [
            Column("Linje", lambda line: line.text, stretch=True),
            Column("Før, kr.", lambda line: line.old, 2),
            Column("Nu, kr.", lambda line: line.new, 2),
            Column("Forskel, kr.", lambda line: line.change, 2),
        ]
        self.table = Table(
            "Rettelser", list_columns, key=lambda correction: correction.site.id, empty="Alle er rettet."
        )
        self.table.model.tone = lambda correction: "bad" if correction.obstacle else None
        self.lines = Table("Før og nu", line_columns)
        self.lines.model.bold = lambda line: line.strong
        self.note = label()
        self.working = label(role="muted")
        self.draft = button("Vis ny &opgørelse", self._preview)
        self.one = button("Re&t denne …", lambda: self._ask(self.table.selected), primary=True)
        self.all = button(
            "Ret &alle …", lambda: self._ask([correction for correction in self.table.rows if not correction.obstacle])
        )
        self.table.selection_changed.connect(self._show)
        self.lines.selection_changed.connect(self._explain)
        both = split((self.table, 2), (holding(column(self.note, self.lines, self.working)), 3))
        layout = column(both, row(None, self.draft, self.one, self.all, button("Luk", self.reject)))
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        self.setWindowTitle("Ret udstedte opgørelser")
        self.finished.connect(self.deleteLater)
        fit(self, 1040 if len(pending) > 1 else 720, 560)
        self._list(pending)

    def _list(self, pending: Sequence[Correction]) -> None:
        self.table.set_rows(pending)
        self.table.view.selectRow(0)
        self.table.setVisible(len(pending) > 1)
        self.all.setVisible(len(pending) > 1)
        self._show()

    def _show(self) -> None:
        if (correction := self.table.current) is None:
            return
        numbers = danish.listing([str(number) for number in correction.numbers])
        notes = [f"{correction.site.street}: opgørelse nr. {numbers} krediteres og erstattes."]
        if correction.obstacle:
            notes = [f"{correction.site.street}: opgørelse nr. {numbers} kan ikke beregnes igen.", correction.obstacle]
            notes.append("Den står på huskelisten, til den er rettet.")
        notes += correction.lapse_warnings
        notes += (f"{later.period} afregnes senere. {later.reason}".strip() for later in correction.later)
        self.note.setText("\n".join(notes))
        self.lines.set_rows([] if correction.obstacle else compared(correction))
        self.one.setEnabled(not correction.obstacle)
        self.draft.setEnabled(bool(correction.new) and not correction.obstacle)
        self._explain()

    def _explain(self) -> None:
        current = self.lines.current
        self.working.setText(current.explanation if current else "Vælg en linje for at se beregningen før og nu.")

    def _preview(self) -> None:
        if correction := self.table.current:
            preview(self.desk, *self._foresee(correction).letters)

    def _foresee(self, correction: Correction) -> Credited:
        return self.desk.rehearse(corrections.preview_correction, correction.site.id, self.anyway)

    def _follows(self, chosen: Sequence[Correction]) -> list[str]:
        if len(chosen) == 1:
            return self._foresee(chosen[0]).follows
        return _FOLLOWS_IN_GENERAL

    def _ask(self, chosen: Sequence[Correction]) -> None:
        ids = {correction.site.id for correction in chosen}
        if not ids:
            raise Refused("Ingen af dem kan rettes, før det, der står i vejen, er klaret.")

        def correct(values: Values) -> list[int]:
            reason = values["reason"]
            return self.desk.work(
                "Retter opgørelser", lambda office: office.run(corrections.correct, ids, reason, self.anyway)
            )

        def show(numbers: list[int]) -> None:
            if left := [correction for correction in self.table.model.all_rows if correction.site.id not in ids]:
                self._list(left)
            else:
                self.accept()
            send_numbers(self.desk, numbers)

        form = Form([Field("reason", "Årsag", TextEditor("fx forkert aflæsning"), True, "Står på kreditnotaen.")])
        if follows := self._follows(chosen):
            form.add("Det følger med")
            form.add(label(bulleted(follows)))
        FormDialog(
            self, "Ret opgørelse", form, correct, verb="Kreditér og udsted", intro=described(chosen), then=show
        ).open()


def show_corrections(
    desk: Desk, installation_ids: Collection[int] | None = None, sheet_id: int | None = None, number: int | None = None
) -> None:
    """Compares issued statements with the facts, and offers to correct those that differ.

    Where nothing differs, the statement `number` may be replaced all the same.
    """

    def differences(anyway: int | None = None) -> list[Correction]:
        return desk.work(
            "Sammenligner opgørelser",
            lambda office: office.read(corrections.differences, installation_ids, sheet_id=sheet_id, anyway=anyway),
            changes=False,
        )

    pending = differences()
    if sheet_id is None:
        remember(desk, installation_ids, pending)
    if pending:
        CorrectionsDialog(desk, pending).open()
    elif number is None:
        tell(desk.window, f"{_NOTHING}\n{_MEND_FIRST}", "Ret udstedte opgørelser")
    else:
        text = f"{_NOTHING}\n{_MEND_FIRST}\n\nVar det navnet eller adressen, kan nr. {number} udstedes på ny."
        confirm(
            desk.window, text, "Udsted på ny …", lambda: CorrectionsDialog(desk, differences(number), number).open()
        )


def correct_installation(desk: Desk, installation_id: int) -> None:
    if not (issued := desk.read(review.issued_rows, None, [installation_id])):
        raise Refused("Der er ikke udstedt nogen opgørelse for installationen.")
    show_corrections(desk, [installation_id], number=issued[-1].number)
