"""One installation of a trial settlement: the likely cause, and each line's old and new amount with its working."""

from dataclasses import dataclass
from decimal import Decimal

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.trials.old_causes import DifferenceTopic
from fjvdesk.billing.trials.old_system import OldAndNew
from fjvdesk.core import danish
from fjvdesk.office.session.todo import Place
from fjvdesk.office.trial.comparing import TrialOutcome, TrialRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import button, column, label, row, set_role
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.yearend.mending import Remedy, remedy_for

_PANES = {
    DifferenceTopic.USE: ("Gå til aflæsninger", "readings"),
    DifferenceTopic.AREA: ("Gå til arealer", "areas"),
    DifferenceTopic.MOVE: ("Se flytninger …", "moves"),
}
_IN_THE_SHEET = (DifferenceTopic.PRICE, DifferenceTopic.LINE, DifferenceTopic.MOTIVATION)


@dataclass(frozen=True)
class _Line:
    title: str
    old: Decimal | None
    here: Decimal
    working: str = ""
    strong: bool = False

    @property
    def difference(self) -> Decimal | None:
        return None if self.old is None else self.here - self.old


class TrialDetail(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self._remedy: Remedy | None = None
        self.title = label(role="heading")
        self.about = label(role="muted")
        self.cause = label()
        self.mend = button("", self._mend)
        self.buttons = row(self.mend, None)
        columns: list[Column[_Line]] = [
            Column("Linje og beregning", lambda line: f"{line.title}\n{line.working}".strip(), stretch=True),
            Column("Gammelt system", lambda line: line.old, 2),
            Column("Her", lambda line: line.here, 2),
            Column("Forskel", lambda line: line.difference, 2),
        ]
        self.lines = Table("Linjer", columns)
        self.lines.model.bold = lambda line: line.strong
        self.lines.model.tone = lambda line: "warning" if line.difference else None
        self.lines.view.horizontalHeader().setSectionsClickable(False)
        self.lines.wrap_rows()
        self.setLayout(column(self.title, self.about, self.cause, self.buttons, self.lines))
        self.show_row(None)

    def show_row(self, trial_row: TrialRow | None) -> None:
        self._remedy = self._remedy_for(trial_row) if trial_row else None
        self.mend.setVisible(trial_row is not None)
        self.cause.setVisible(bool(trial_row and trial_row.explanation))
        self.lines.set_rows(_lines(trial_row.compared) if trial_row and trial_row.compared else [])
        if trial_row is None or self._remedy is None:
            self.title.clear()
            self.about.clear()
            return
        self.mend.setText(self._remedy.text)
        self.title.setText(" · ".join(text for text in (trial_row.site.street, trial_row.name) if text))
        self.about.setText(_about(trial_row))
        self.cause.setText(trial_row.explanation)
        set_role(self.cause, "bad" if trial_row.outcome == TrialOutcome.BLOCKED else "warning")

    def _remedy_for(self, trial_row: TrialRow) -> Remedy:
        if trial_row.blocked:
            return remedy_for(self.desk, trial_row.blocked)
        topic = trial_row.causes[0].topic if trial_row.causes else DifferenceTopic.UNKNOWN
        if topic in _IN_THE_SHEET:
            return Remedy("Gå til takster", lambda: self.desk.go(Place("tariffs")))
        text, pane = _PANES.get(topic, ("Vis ejendommen", ""))
        return Remedy(text, lambda: self.desk.go(Place("register", trial_row.site.id, pane)))

    def _mend(self) -> None:
        if self._remedy:
            self._remedy.run()


def _about(trial_row: TrialRow) -> str:
    facts = [f"Inst. {trial_row.site.number}"]
    if compared := trial_row.compared:
        facts.append(compared.told_use)
        if compared.area is not None:
            facts.append(f"{danish.number(compared.area)} m²")
        facts.append(f"linjerne er {'med' if trial_row.old.lines_with_vat else 'uden'} moms")
    return " · ".join(facts)


def _lines(compared: OldAndNew) -> list[_Line]:
    lines = [_Line(line.title, line.old, line.here, line.working) for line in compared.lines]
    if not compared.old.lines_with_vat:
        lines.append(_Line("Moms", None, compared.total - compared.bill.net))
    lines.append(_Line("I alt inkl. moms", compared.old.total, compared.total, strong=True))
    lines.append(_Line("Opkrævet aconto", compared.old.billed, compared.billed))
    return lines
