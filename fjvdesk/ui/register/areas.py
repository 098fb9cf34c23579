"""Arealer: the area's working, and the facts as they have been over time."""

from collections.abc import Callable
from datetime import date
from functools import partial

from fjvdesk.billing.pricing.area import AreaStep
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.office.register import areas
from fjvdesk.office.register.areas import Stage
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.register.dialogs import ask_change, confirm_change
from fjvdesk.ui.widgets.basics import button, column, label, row, set_role, split
from fjvdesk.ui.widgets.dialogs import row_button
from fjvdesk.ui.widgets.editors import DayEditor
from fjvdesk.ui.widgets.form import Field, Form, Values
from fjvdesk.ui.widgets.premises import premises_fields, premises_from, premises_values
from fjvdesk.ui.widgets.table import Column, Table


class AreasPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        over_time: list[Column[Stage]] = [
            Column("Gælder", lambda stage: str(stage.period).replace("altid", "hele tiden").capitalize(), stretch=True),
            Column("BBR-areal, m²", lambda stage: stage.premises.bbr_area, 1),
            Column("Afregnes af, m²", lambda stage: stage.area.m2 if stage.area else None, 2),
        ]
        working: list[Column[AreaStep]] = [
            Column("Bygningsdel", lambda step: step.text, stretch=True),
            Column("Beregning", lambda step: step.working, stretch=True),
            Column("Tæller, m²", lambda step: step.m2, 2),
        ]
        self.stages = Table(
            "Arealer", over_time, empty="Arealet mangler. Brug »Ændring fra en dato«.", key=lambda stage: stage.id
        )
        self.steps = Table("Arealets beregning", working)
        self.note = label()
        self.steps.model.bold = lambda step: step is self.steps.model.all_rows[-1]  # the sum
        self.steps.view.horizontalHeader().setSectionsClickable(False)
        self.stages.selection_changed.connect(self._explain)
        self.stages.on_activate(self._mend)
        buttons = row(
            button("Ændring fra en dato …", self._change),
            row_button(self.stages, "Ret …", self._mend),
            row_button(self.stages, "Slet …", self._remove, lambda _: len(self.stages.rows) > 1),
            None,
        )
        layout = column(split((self.steps, 3), (self.stages, 2), vertical=True), self.note, buttons)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def refresh(self) -> None:
        """Lists the stages, newest first. One that has just been added is selected, or else today's."""
        stages = [] if self.subject is None else self.desk.read(areas.stages, self.subject)
        listed_ids = {stage.id for stage in self.stages.model.all_rows}
        added = [stage for stage in stages if stage.id not in listed_ids]
        self.stages.set_rows(stages[::-1])
        if len(added) == 1:
            self.stages.select(added[0].id)
        elif self.stages.current is None:
            todays_id = next((stage.id for stage in stages if self.desk.today in stage.period), None)
            self.stages.select(todays_id)
        self._explain()

    def _explain(self) -> None:
        """Shows the working of the selected stage's area, and under it the stage's problem or its other facts."""
        stage = self.stages.current
        steps = []
        if stage and stage.area:
            area = stage.area
            clause = f"Takstbladet: {area.clause}" if area.clause else ""
            steps = [*area.steps, AreaStep(area.text, clause, area.m2)]
        self.steps.set_rows(steps)
        problem = stage.problem if stage else ""
        facts = " · ".join(f"{name}: {value}" for name, value in stage.facts) if stage else ""
        self.note.setText(problem or facts)
        self.note.setVisible(bool(problem or facts))
        set_role(self.note, "bad" if problem else "muted")

    def _change(self) -> None:
        installation_id = self.subject
        if installation_id is None:
            return
        latest = max(self.stages.model.all_rows, key=lambda stage: stage.period, default=None)
        self._ask(
            title="Ændring af areal",
            intro="Bruges ved en tilbygning eller en ny effekt. De faste bidrag deles efter dage ved datoen.",
            before=latest.premises if latest else Premises(),
            day=self.desk.today,
            save=lambda premises, first_day: self.desk.run(areas.change_premises, installation_id, premises, first_day),
        )

    def _mend(self, stage: Stage) -> None:
        intro = "Bruges, når noget er tastet forkert. Rettelsen gælder hele perioden, også tilbage i tiden."
        day = stage.first_day if stage.period.first == stage.first_day else None
        self._ask(
            title="Ret areal",
            intro=intro,
            before=stage.premises,
            day=day,
            save=lambda premises, first_day: self.desk.run(areas.mend_stage, stage.id, premises, first_day),
        )

    def _ask(self, title: str, intro: str, before: Premises, day: date | None, save: Callable[..., object]) -> None:
        """Asks for the premises and their first day, and hands both to `save`. Without a `day`, none is asked for."""
        today = self.desk.today
        sheet = self.desk.read(areas.sheet_for, max(day or today, today))
        fields = [Field("day", "Gælder fra", DayEditor(), required=True)] if day else []
        fields += premises_fields(sheet, areas.asked_for(sheet))
        form = Form(fields, {**premises_values(sheet, before), "day": day})

        def submit(values: Values) -> object:
            return save(premises_from(values, before), values.get("day"))

        ask_change(self.desk, self.subject or 0, title, form, submit, intro=intro, width=680)

    def _remove(self, stage: Stage) -> None:
        text = f"Slet oplysningerne fra {danish.day(stage.first_day)}? Perioden ved siden af får dagene."
        confirm_change(self.desk, self.subject or 0, text, "Slet", partial(self.desk.run, areas.remove_stage, stage.id))
