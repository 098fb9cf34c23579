"""The cases by stage, each with its next step."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from fjvdesk.office.connections.stages import STAGES, Case
from fjvdesk.office.supply.parties import street_of
from fjvdesk.ui.widgets.basics import column, row
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_ORDER = {stage: position for position, stage in enumerate(STAGES)}


@dataclass(frozen=True)
class CaseRow:
    key: int  # a case's number, or below zero for one that is not saved yet
    address: str
    stage: str
    step: str
    late: bool = False
    words: str = ""  # what else it can be found by


class CaseList(QWidget):
    def __init__(self, new: QWidget) -> None:
        super().__init__()
        self._all: list[CaseRow] = []
        self._wanted: int | None = None
        self.which = ChoiceEditor({"open": "Åbne sager"})
        self.which.box.setAccessibleName("Vis")
        columns: list[Column[CaseRow]] = [
            Column("Adresse", lambda listed: listed.address, stretch=True),
            Column("Trin", lambda listed: STAGES.get(listed.stage, "Kladde")),
            Column("Næste skridt", lambda listed: listed.step),
        ]
        empty = "Ingen sager her. Klik på »Nyt tilbud« (Ctrl+T)."
        self.table = Table("Sager", columns, empty=empty, key=lambda listed: listed.key)
        self.table.model.tone = _tone
        self.table.model.searched = lambda listed: f"{listed.address} {listed.words}"
        self.table.filter.setPlaceholderText("Søg adresse, navn eller nummer")
        self.table.filter.show()
        self.which.changed.connect(self._filter)
        top = row(self.which, new)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.table))

    def show_cases(self, cases: Sequence[Case], unsaved: Mapping[int, str], current: int | None) -> None:
        """`unsaved` has the typed address of each case with unsaved typing."""
        self._all = []
        for key, address in unsaved.items():
            if key < 0:
                self._all.append(CaseRow(key=key, address=address or "Nyt tilbud", stage="", step="Ikke gemt"))
        for case in sorted(cases, key=lambda case: (_ORDER[case.stage], -case.id)):
            self._all.append(_listed(case, case.id in unsaved))
        self._wanted = current
        open_count = sum(1 for listed in self._all if listed.step)
        counts = Counter(listed.stage for listed in self._all)
        choices = {"open": f"Åbne sager ({open_count})"}
        for stage, name in STAGES.items():
            if counts[stage]:
                choices[stage] = f"{name} ({counts[stage]})"
        choices["all"] = f"Alle sager ({len(self._all)})"
        self.which.set_choices(choices)
        self._filter()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the stage gives way to the address, and then the next step does."""
        super().resizeEvent(event)
        letters = self.width() // self.fontMetrics().averageCharWidth()
        self.table.view.setColumnHidden(1, letters < 48)
        self.table.view.setColumnHidden(2, letters < 38)

    def _filter(self) -> None:
        """Lists the chosen cases. The one at hand stays, also when its last step has taken it out of the choice."""
        which = self.which.value()
        rows = []
        for listed in self._all:
            is_chosen = which in ("all", listed.stage) or (which == "open" and listed.step)
            if is_chosen or listed.key == self._wanted:
                rows.append(listed)
        self.table.set_rows(rows)
        if self._wanted is not None:
            self.table.select(self._wanted)


def _listed(case: Case, unsaved: bool) -> CaseRow:
    row = case.row
    deadline = case.deadline
    numbers = " ".join(str(paper.number) for paper in case.papers)
    words = f"{case.customer.name} {case.customer.number} {case.customer.phone} {row.town} {row.campaign} {case.id}"
    return CaseRow(
        key=case.id,
        address=street_of(row.address, case.project.only_door),
        stage=case.stage,
        step="Ikke gemt" if unsaved else case.step_text,
        late=deadline is not None and deadline < case.today,
        words=f"{words} {numbers}",
    )


def _tone(listed: CaseRow) -> Literal["bad", "muted"] | None:
    if listed.late:
        return "bad"
    return None if listed.step else "muted"
