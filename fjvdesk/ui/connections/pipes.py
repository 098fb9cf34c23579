"""Entering a shared service pipe once for all its properties."""

from fjvdesk.core import danish
from fjvdesk.office.connections import cases, pipes
from fjvdesk.office.connections.pipes import Branch
from fjvdesk.office.connections.stages import Case
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.rows_editor import Cell, RowsEditor

_INTRO = (
    "Skriv for hver ejendom, hvor langt der er ad den fælles ledning fra skellet ved hovedledningen til dens "
    "afgrening. Hvert stykke deles mellem de ejendomme, der bruger det. Ejendommens egen ledning står i sagen."
)


def edit_for_case(desk: Desk, case: Case) -> None:
    before = case.shared_pipe
    candidates = []
    for other in desk.read(cases.load_cases):
        if not other.row.closed and not other.project.development and other.shared_pipe in ("", before):
            candidates.append(other)
    names: dict[int | None, str] = {None: "En ejendom, der allerede er tilsluttet"}
    for other in sorted(candidates, key=lambda other: danish.sort_key(other.row.address)):
        names[other.id] = other.row.address
    cells = [
        Cell("case_id", "Ejendom", lambda: ChoiceEditor(names), stretch=1),
        Cell("metres", "Til afgrening", lambda: NumberEditor("m"), required=True),
    ]
    rows = [vars(branch) for branch in desk.read(pipes.branches_of, before)] or [{"case_id": case.id}]
    form = Form(
        [
            Field("name", "Navn", TextEditor(), required=True),
            Field("branches", "", RowsEditor(cells, "Tilføj ejendom", least=2), wide=True),
        ],
        {"name": before or f"Ved {case.row.address}", "branches": rows},
    )

    def typed(values: Values) -> list[Branch]:
        return [Branch(**row) for row in values["branches"]]

    def outcome(values: Values) -> str:
        shares = zip(typed(values), pipes.shares(typed(values)), strict=True)
        return "\n".join(
            f"{names[branch.case_id]} betaler for {danish.number(metres)} m"
            for branch, metres in shares
            if branch.case_id
        )

    def submit(values: Values) -> None:
        desk.run(pipes.save_pipe, values["name"], typed(values), before)

    FormDialog(desk.window, "Fælles stikledning", form, submit, intro=_INTRO, outcome=outcome, width=600).open()
