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
    others = [
        each
        for each in desk.read(cases.load_cases)
        if not each.row.closed and not each.project.development and each.shared_pipe in ("", before)
    ]
    names: dict[int | None, str] = {None: "En ejendom, der allerede er tilsluttet"}
    names |= {each.id: each.row.address for each in sorted(others, key=lambda each: danish.sort_key(each.row.address))}
    cells = [
        Cell("case_id", "Ejendom", lambda: ChoiceEditor(names), stretch=1),
        Cell("metres", "Til afgrening", lambda: NumberEditor("m"), required=True),
    ]
    rows = [vars(each) for each in desk.read(pipes.branches_of, before)] or [{"case_id": case.id}]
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
            f"{names[each.case_id]} betaler for {danish.number(metres)} m" for each, metres in shares if each.case_id
        )

    def submit(values: Values) -> None:
        desk.run(pipes.save_pipe, values["name"], typed(values), before)

    FormDialog(desk.window, "Fælles stikledning", form, submit, intro=_INTRO, outcome=outcome, width=600).open()
