"""The issued statements that no longer fit the facts, old beside new, and correcting them."""

from collections.abc import Collection, Sequence

from PySide6.QtWidgets import QDialog

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.crediting.undoing import Credited
from fjvdesk.office.ledger import documents
from fjvdesk.office.yearend import corrections, review
from fjvdesk.office.yearend.difference import Correction, DifferenceRow, compared, described
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.payments.crediting import bulleted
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
    def __init__(self, desk: Desk, found: Sequence[Correction], anyway: int | None = None) -> None:
        super().__init__(top_window(desk.window))
        self.desk, self.anyway = desk, anyway
        listed: list[Column[Correction]] = [
            Column("Adresse", lambda each: each.site.street, stretch=True),
            Column("Nr.", lambda each: ", ".join(map(str, each.numbers))),
            Column("Forskel, kr.", lambda each: None if each.obstacle else each.change, 2),
        ]
        beside: list[Column[DifferenceRow]] = [
            Column("Linje", lambda each: each.text, stretch=True),
            Column("Før, kr.", lambda each: each.old, 2),
            Column("Nu, kr.", lambda each: each.new, 2),
            Column("Forskel, kr.", lambda each: each.change, 2),
        ]
        self.table = Table("Rettelser", listed, key=lambda each: each.site.id, empty="Alle er rettet.")
        self.table.model.tone = lambda each: "bad" if each.obstacle else None
        self.lines = Table("Før og nu", beside)
        self.lines.model.bold = lambda each: each.strong
        self.note, self.working = label(), label(role="muted")
        self.draft = button("Vis ny &opgørelse", self._preview)
        self.one = button("Re&t denne …", lambda: self._ask(self.table.selected), primary=True)
        self.all = button("Ret &alle …", lambda: self._ask([each for each in self.table.rows if not each.obstacle]))
        self.table.selection_changed.connect(self._show)
        self.lines.selection_changed.connect(self._explain)
        both = split((self.table, 2), (holding(column(self.note, self.lines, self.working)), 3))
        layout = column(both, row(None, self.draft, self.one, self.all, button("Luk", self.reject)))
        layout.setContentsMargins(16, 16, 16, 12)
        self.setLayout(layout)
        self.setWindowTitle("Ret udstedte opgørelser")
        self.finished.connect(self.deleteLater)
        fit(self, 1040 if len(found) > 1 else 720, 560)
        self._list(found)

    def _list(self, found: Sequence[Correction]) -> None:
        self.table.set_rows(found)
        self.table.view.selectRow(0)
        self.table.setVisible(len(found) > 1)
        self.all.setVisible(len(found) > 1)
        self._show()

    def _show(self) -> None:
        if (shown := self.table.current) is None:
            return
        numbers = danish.listing([str(number) for number in shown.numbers])
        notes = [f"{shown.site.street}: opgørelse nr. {numbers} krediteres og erstattes."]
        if shown.obstacle:
            notes = [f"{shown.site.street}: opgørelse nr. {numbers} kan ikke beregnes igen.", shown.obstacle]
            notes.append("Den står på Huskelisten, til den er rettet.")
        notes += shown.lapse_warnings
        notes += (f"{each.period} afregnes senere. {each.reason}".strip() for each in shown.later)
        self.note.setText("\n".join(notes))
        self.lines.set_rows([] if shown.obstacle else compared(shown))
        self.one.setEnabled(not shown.obstacle)
        self.draft.setEnabled(bool(shown.new) and not shown.obstacle)
        self._explain()

    def _explain(self) -> None:
        current = self.lines.current
        self.working.setText(current.explanation if current else "Vælg en linje for at se beregningen før og nu.")

    def _preview(self) -> None:
        if shown := self.table.current:
            preview(self.desk, *self._foresee(shown).letters)

    def _foresee(self, correction: Correction) -> Credited:
        return self.desk.rehearse(corrections.preview_correction, correction.site.id, self.anyway)

    def _follows(self, chosen: Sequence[Correction]) -> list[str]:
        if len(chosen) == 1:
            return self._foresee(chosen[0]).follows
        return _FOLLOWS_IN_GENERAL

    def _ask(self, chosen: Sequence[Correction]) -> None:
        ids = {each.site.id for each in chosen}
        if not ids:
            raise Refused("Ingen af dem kan rettes, før det, der står i vejen, er klaret.")

        def correct(values: Values) -> list[int]:
            reason = values["reason"]
            return self.desk.work("Retter opgørelser", lambda at: at.run(corrections.correct, ids, reason, self.anyway))

        def show(numbers: list[int]) -> None:
            if left := [each for each in self.table.model.all_rows if each.site.id not in ids]:
                self._list(left)
            else:
                self.accept()
            preview(self.desk, *self.desk.read(lambda books: list(documents.load_all(books, numbers))))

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
    """Where nothing differs, the statement `number` may be replaced all the same."""

    def differences(anyway: int | None = None) -> list[Correction]:
        return desk.work(
            "Sammenligner opgørelser",
            lambda office: office.read(corrections.differences, installation_ids, sheet_id=sheet_id, anyway=anyway),
            changes=False,
        )

    found = differences()
    if sheet_id is None:
        remember(desk, installation_ids, found)
    if found:
        CorrectionsDialog(desk, found).open()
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
