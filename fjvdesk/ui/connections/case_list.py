"""The cases by stage, each with its next step."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from fjvdesk.office.connections.stages import STAGES, Case
from fjvdesk.office.supply.parties import street_of
from fjvdesk.ui.widgets.basics import column, row
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.table import Column, Table

_ORDER = {stage: at for at, stage in enumerate(STAGES)}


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
            Column("Adresse", lambda each: each.address, stretch=True),
            Column("Trin", lambda each: STAGES.get(each.stage, "Kladde")),
            Column("Næste skridt", lambda each: each.step),
        ]
        empty = "Ingen sager her. Klik på »Nyt tilbud« (Ctrl+T)."
        self.table = Table("Sager", columns, empty=empty, key=lambda each: each.key)
        self.table.model.tone = lambda each: "bad" if each.late else None if each.step else "muted"
        self.table.model.searched = lambda each: f"{each.address} {each.words}"
        self.table.filter.setPlaceholderText("Søg adresse, navn eller nummer")
        self.table.filter.show()
        self.which.changed.connect(self._filter)
        top = row(self.which, new)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.table))

    def show_cases(self, cases: Sequence[Case], unsaved: Mapping[int, str], current: int | None) -> None:
        """`unsaved` has the typed address of each case with unsaved typing."""
        drafts = [CaseRow(key, address or "Nyt tilbud", "", "Ikke gemt") for key, address in unsaved.items() if key < 0]
        ordered = sorted(cases, key=lambda case: (_ORDER[case.stage], -case.id))
        self._all, self._wanted = [*drafts, *(_listed(case, case.id in unsaved) for case in ordered)], current
        counts = {stage: sum(each.stage == stage for each in self._all) for stage in STAGES}
        self.which.set_choices(
            {
                "open": f"Åbne sager ({sum(bool(each.step) for each in self._all)})",
                **{stage: f"{STAGES[stage]} ({count})" for stage, count in counts.items() if count},
                "all": f"Alle sager ({len(self._all)})",
            }
        )
        self._filter()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the stage gives way to the address, and then the next step does."""
        super().resizeEvent(event)
        letters = self.width() // self.fontMetrics().averageCharWidth()
        self.table.view.setColumnHidden(1, letters < 48)
        self.table.view.setColumnHidden(2, letters < 38)

    def _filter(self) -> None:
        """The case at hand stays in the list, also when its last step has just taken it out of the choice."""
        which = self.which.value()
        self.table.set_rows(
            [
                each
                for each in self._all
                if which in ("all", each.stage) or (which == "open" and each.step) or each.key == self._wanted
            ]
        )
        if self._wanted is not None:
            self.table.select(self._wanted)


def _listed(case: Case, unsaved: bool) -> CaseRow:
    row, deadline = case.row, case.deadline
    numbers = " ".join(str(paper.number) for paper in case.papers)
    words = f"{case.customer.name} {case.customer.number} {case.customer.phone} {row.town} {row.campaign} {case.id}"
    address = street_of(row.address, case.project.only_door)
    step = "Ikke gemt" if unsaved else case.step_text
    return CaseRow(case.id, address, case.stage, step, bool(deadline and deadline < case.today), f"{words} {numbers}")
