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
from fjvdesk.ui.widgets.form import Field, Form
from fjvdesk.ui.widgets.premises import premises_fields, premises_from, premises_values
from fjvdesk.ui.widgets.table import Column, Table


class AreasPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        over_time: list[Column[Stage]] = [
            Column("Gælder", lambda each: str(each.period).replace("altid", "hele tiden").capitalize(), stretch=True),
            Column("BBR-areal, m²", lambda each: each.premises.bbr_area, 1),
            Column("Afregnes af, m²", lambda each: each.area.m2 if each.area else None, 2),
        ]
        working: list[Column[AreaStep]] = [
            Column("Bygningsdel", lambda each: each.text, stretch=True),
            Column("Beregning", lambda each: each.working, stretch=True),
            Column("Tæller, m²", lambda each: each.m2, 2),
        ]
        self.stages = Table(
            "Arealer", over_time, empty="Arealet mangler. Brug »Ændring fra en dato«.", key=lambda each: each.id
        )
        self.steps, self.note = Table("Arealets beregning", working), label()
        self.steps.model.bold = lambda each: each is self.steps.model.all_rows[-1]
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
        found = [] if self.subject is None else self.desk.read(areas.stages, self.subject)
        known = {each.id for each in self.stages.model.all_rows}
        self.stages.set_rows(found[::-1])
        if len(new := [each for each in found if each.id not in known]) == 1:
            self.stages.select(new[0].id)
        elif self.stages.current is None:
            self.stages.select(next((each.id for each in found if self.desk.today in each.period), None))
        self._explain()

    def _explain(self) -> None:
        stage = self.stages.current
        area = stage.area if stage else None
        self.steps.set_rows(
            [*area.steps, AreaStep(area.text, area.clause and f"Takstbladet: {area.clause}", area.m2)] if area else []
        )
        facts = " · ".join(f"{name}: {value}" for name, value in stage.facts) if stage else ""
        self.note.setText((stage and stage.problem) or facts)
        self.note.setVisible(bool(self.note.text()))
        set_role(self.note, "bad" if stage and stage.problem else "muted")

    def _change(self) -> None:
        if (key := self.subject) is not None:
            latest = max(self.stages.model.all_rows, key=lambda each: each.period, default=None)
            intro = "Bruges ved en tilbygning eller en ny effekt. De faste bidrag deles efter dage ved datoen."
            self._ask(
                "Ændring af areal",
                intro,
                latest.premises if latest else Premises(),
                self.desk.today,
                areas.change_premises,
                key,
            )

    def _mend(self, stage: Stage) -> None:
        intro = "Bruges, når noget er tastet forkert. Rettelsen gælder hele perioden, også tilbage i tiden."
        day = stage.first_day if stage.period.first == stage.first_day else None
        self._ask("Ret areal", intro, stage.premises, day, areas.mend_stage, stage.id)

    def _ask(
        self, title: str, intro: str, before: Premises, day: date | None, save: Callable[..., object], key: int
    ) -> None:
        sheet = self.desk.read(areas.sheet_for, max(day or self.desk.today, self.desk.today))
        dated = [Field("day", "Gælder fra", DayEditor(), True)] if day else []
        form = Form(
            [*dated, *premises_fields(sheet, areas.asked_for(sheet))], {**premises_values(sheet, before), "day": day}
        )
        ask_change(
            self.desk,
            self.subject or 0,
            title,
            form,
            lambda values: self.desk.run(save, key, premises_from(values, before), values.get("day")),
            intro=intro,
            width=680,
        )

    def _remove(self, stage: Stage) -> None:
        text = f"Slet oplysningerne fra {danish.day(stage.first_day)}? Perioden ved siden af får dagene."
        confirm_change(self.desk, self.subject or 0, text, "Slet", partial(self.desk.run, areas.remove_stage, stage.id))
