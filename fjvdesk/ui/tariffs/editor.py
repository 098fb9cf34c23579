"""The sheet editor: its pages on the left, a form in the middle, and the price and the checks on the right."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QLayout, QMessageBox, QWidget

from fjvdesk.core import danish
from fjvdesk.core.models import Location
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.office.tariffs import versions
from fjvdesk.tariff.outline import LISTS, Outline
from fjvdesk.tariff.prices import prices
from fjvdesk.tariff.review import SheetReview, review_data, sheet_before
from fjvdesk.tariff.sheet import SECTIONS, Sheet
from fjvdesk.tariff.write import as_data
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs import item_forms, sheet_forms
from fjvdesk.ui.tariffs.adding import INTROS, ITEM_NAMES, ask_item
from fjvdesk.ui.tariffs.in_force import ask_to_put_in_force
from fjvdesk.ui.tariffs.page_tree import PageTree
from fjvdesk.ui.tariffs.part_form import PartForm, PricesForm
from fjvdesk.ui.tariffs.trial import Findings, TrialPanel
from fjvdesk.ui.widgets.basics import (
    button,
    column,
    confirm,
    fit,
    guarded,
    holding,
    label,
    row,
    split,
    top_window,
)
from fjvdesk.ui.widgets.upright import UprightScroll

_SINGLE: dict[str, Callable[[Outline], PartForm]] = {
    "general": sheet_forms.general_form,
    "area": sheet_forms.AreaForm,
    "terms": sheet_forms.terms_form,
    "instalments": sheet_forms.instalments_form,
    "arrears": sheet_forms.arrears_form,
    "zones": sheet_forms.zones_form,
    "uses": sheet_forms.uses_form,
}
_ITEM: dict[str, Callable[[Outline, Location], PartForm]] = {
    **dict.fromkeys(SECTIONS, item_forms.ChargeForm),
    "motivation": item_forms.MotivationForm,
    "fees": item_forms.FeeForm,
    "facts": item_forms.FactForm,
    "indexes": item_forms.index_form,
}


class SheetEditor(QDialog):
    """Modal, so that the file cannot be closed under unsaved work. A draft lets the work wait."""

    def __init__(self, desk: Desk, sheet: Sheet, edited: int | None, then: Callable[[int], object] | None) -> None:
        """`edited` is the stored version that the sheet came from. `then` gets the id that it is saved under."""
        super().__init__(top_window(desk.window))
        self.desk, self.edited, self._then = desk, edited, then
        stored = desk.read(versions.versions)
        self._saved = next((each for each in stored if each.id == edited), None)
        self.outline = Outline(
            deepcopy(self._saved.unfinished) if self._saved and self._saved.unfinished else as_data(sheet)
        )
        self._last_sound = sheet
        in_force = [each.sheet for each in stored if each.standing == "in_force"]
        self._others = [each.sheet for each in stored if each.standing == "in_force" and each.id != edited]
        same_days = next((each for each in in_force if each.period.first == sheet.period.first), None)
        self.review = SheetReview()
        self.page: Location = ("prices",)
        self.form = PartForm(self.outline.data, (), [])
        self._unstored: tuple[Problem, ...] = ()
        self._known_obstacles: dict[object, list[Problem]] = {}
        self._tab_stops: list[QWidget] = []
        self.trial = TrialPanel(desk, same_days or sheet_before(in_force, sheet.period.first))
        self._lay_out()
        self.setWindowTitle(f"Takstblad {sheet.period}")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.finished.connect(self.deleteLater)
        fit(self, min(desk.window.width(), 1300), min(desk.window.height(), 820))
        self._rebuild(self.page)

    def _lay_out(self) -> None:
        self.tree, self.findings = PageTree(), Findings()
        self.tree.picked.connect(self._picked)
        self.findings.chosen.connect(self.go)
        self.heading, self.status = label(role="title"), label(role="bad")
        self.add_button = button("Tilføj", self._add)
        self.item_buttons = [
            button("Flyt op", partial(self._move, -1)),
            button("Flyt ned", partial(self._move, 1)),
            button("Fjern …", self._remove),
        ]
        self.scroll_area = UprightScroll(QWidget())
        middle = column(self.heading, self.scroll_area, row(self.add_button, None, *self.item_buttons))
        checks = holding(column(label("Kontrol", "heading"), self.findings))
        right = split((self.trial, 3), (checks, 2), vertical=True)
        buttons = row(
            self.status,
            button("Gem som &kladde", self.save_draft),
            button("&Sæt i kraft …", self.put_in_force, primary=True),
            button("Luk", self.reject),
        )
        buttons.setStretch(0, 1)
        layout = column(split((self.tree, 4), (holding(middle), 12), (right, 7)), buttons)
        layout.setStretch(0, 1)
        layout.setContentsMargins(12, 12, 12, 10)
        self.setLayout(layout)
        QShortcut(QKeySequence.StandardKey.Save, self, guarded(self, self.save_draft))

    def go(self, path: str) -> None:
        """To the field that holds the value at that dotted path."""
        if self.open_page(self.outline.page_of(path)) and (key := self.form.key_of(path)):
            editor = self.form.fields[key].editor
            editor.setFocus()
            QTimer.singleShot(0, editor, lambda: self.scroll_area.ensureWidgetVisible(editor))

    def open_page(self, page: Location) -> bool:
        """Not away from a field that cannot be read, as what was typed there would be lost."""
        if page != self.page and not self._unstored:
            self._show(page)
        elif self._unstored:
            self.form.show_problems(self._unstored, focus=True)
            self.status.setText("Ret eller ryd det markerede felt, før du går videre.")
        self._select()
        return page == self.page

    def _picked(self, page: Location) -> None:
        self.open_page(page)
        QTimer.singleShot(0, self, self._select)  # a click selects its row after this signal

    def _select(self) -> None:
        self.tree.select(self.page)

    def _rebuild(self, page: Location) -> None:
        self.tree.show_outline(self.outline)
        self._unstored = ()
        self._review()
        self._show(page)
        self._select()

    def _show(self, page: Location) -> None:
        key = str(page[0])
        self.page, self.form = page, self._form_of(page)
        self.form.changed.connect(self._edited)
        content = column(self.form, None)
        content.setContentsMargins(0, 0, 8, 0)
        if old := self.scroll_area.takeWidget():
            old.deleteLater()  # it may hold the button that was just pressed
        self.scroll_area.setWidget(holding(content))
        self.scroll_area.updateGeometry()
        self._order_tabs()
        self.heading.setText(self.outline.title(page))
        self.add_button.setVisible(key in LISTS)
        self.add_button.setText(f"&Tilføj {ITEM_NAMES.get(key, '')} …")
        for each in self.item_buttons:
            each.setVisible(len(page) > 1)
        self.form.mark(self.review.errors)

    def _order_tabs(self) -> None:
        """New fields come last in the tab order unless they are put in their place."""
        stops = [self.tree, *_controls(self.form.layout()), self.add_button, *self.item_buttons]
        if stops != self._tab_stops:
            self._tab_stops = stops
            for first, second in pairwise(stops):
                QWidget.setTabOrder(first, second)

    def _form_of(self, page: Location) -> PartForm:
        key = str(page[0])
        if page[1:]:
            return _ITEM[key](self.outline, page)
        if key in _SINGLE:
            return _SINGLE[key](self.outline)
        if not self.review.sheets and key == "prices":
            return PartForm(self.outline.data, (), [label("Ret først de fejl, der står under Kontrol.")])
        found = [price for sheet in self.review.sheets for price in prices(sheet) if key in ("prices", price.group)]
        more = "Vælg i listen til venstre for at se alle felter." if self.outline.items(key) else "Her er intet endnu."
        return PricesForm(self.outline.data, found, f"{INTROS[key]} {more}" if key in INTROS else "")

    def _edited(self) -> None:
        self._order_tabs()
        try:
            self.form.store(self.outline.data)
        except Refused as refused:
            self._unstored = refused.problems
            self.form.show_problems(refused.problems)
            self.trial.show_sheet(None)
            return
        self._unstored = ()
        self.tree.rename(self.page, self.outline.title(self.page))
        self.heading.setText(self.outline.title(self.page))
        self._review()
        self.form.mark(self.review.errors)

    def _review(self) -> None:
        self.review = review_data(self.outline.data, self._others)
        if self.review.sheets:
            self.review.warnings[:0] = self._obstacles(self.review.sheets[0])
        self._last_sound = next(iter(self.review.sheets), self._last_sound)
        self.findings.show_review(self.review, self.outline)
        self.trial.show_sheet(next(iter(self.review.sheets), None))
        self.status.setText("Filen er skrivebeskyttet, så intet kan gemmes." if self.desk.office.read_only else "")

    def _obstacles(self, sheet: Sheet) -> list[Problem]:
        """Why the sheet could not be put in force among the others. Only its dates decide, so the answer is kept."""
        dates = (sheet.period, sheet.year_starts)
        if dates not in self._known_obstacles:
            self._known_obstacles[dates] = []
            try:
                self.desk.read(versions.plan, sheet, self.edited)
            except Refused as refused:
                for problem in refused.problems:
                    said = f"Takstbladet kan ikke sættes i kraft. {problem.message}"
                    self._known_obstacles[dates].append(Problem(said, field="valid.from"))
        return self._known_obstacles[dates]

    def _add(self) -> None:
        if self.open_page(self.page) and not self._unstored:
            ask_item(self, self.outline, str(self.page[0]), self._rebuild)

    def _move(self, step: int) -> None:
        if self.open_page(self.page) and not self._unstored:
            self._rebuild(self.outline.move(self.page, step))

    def _remove(self) -> None:
        def remove() -> None:
            self.outline.remove(self.page)
            self._rebuild(self.page[:1])

        confirm(self, f"»{self.outline.title(self.page)}« fjernes fra takstbladet.", "Fjern", remove)

    def sheet(self) -> Sheet | None:
        """The sheet as it stands, or None after showing the first thing that is wrong with it."""
        if self._unstored:
            self.open_page(self.page)
        elif errors := self.review.errors:
            self.go(errors[0].field)
            self.status.setText(f"Takstbladet har {danish.count(len(errors), 'fejl', 'fejl')}: {errors[0].message}")
        else:
            return self.review.sheets[0]
        return None

    def save_draft(self) -> None:
        """Also with errors, but not with a field that cannot be read."""
        if self._unstored:
            self.open_page(self.page)
            return
        unfinished = self.outline.data if self.review.errors else None
        self._done(self.desk.run(versions.save_draft, self._last_sound, self.edited, unfinished))
        rest = (
            "Ret dens fejl, før du sætter den i kraft." if unfinished else "Den bruges ikke, før du sætter den i kraft."
        )
        self.desk.say(f"Kladden er gemt. {rest}")

    def put_in_force(self) -> None:
        if sheet := self.sheet():
            ask_to_put_in_force(self.desk, sheet, self.edited, self._done)

    def _done(self, sheet_id: int) -> None:
        self.accept()
        if self._then:
            self._then(sheet_id)

    def _as_saved(self) -> bool:
        if self._unstored or not (saved := self._saved):
            return False
        return self.outline.data == saved.unfinished if saved.unfinished else self.review.sheets == [saved.sheet]

    def reject(self) -> None:
        if self._as_saved():
            super().reject()
            return
        box = QMessageBox(QMessageBox.Icon.NoIcon, "Takstbladet er ikke gemt", "Vil du gemme dit arbejde?", parent=self)
        keep = box.addButton("Gem som kladde", QMessageBox.ButtonRole.AcceptRole)
        drop = box.addButton("Kassér ændringerne", QMessageBox.ButtonRole.DestructiveRole)
        box.setEscapeButton(box.addButton("Fortsæt med at rette", QMessageBox.ButtonRole.RejectRole))
        box.setDefaultButton(keep)

        def answered() -> None:
            if box.clickedButton() is keep:
                self.save_draft()
            elif box.clickedButton() is drop:
                self.done(QDialog.DialogCode.Rejected)

        box.finished.connect(guarded(self, answered))
        box.open()


def _controls(layout: QLayout | None) -> Iterator[QWidget]:
    """What takes the focus, in reading order."""
    for item in filter(None, map(layout.itemAt, range(layout.count()))) if layout else ():
        widget = item.widget()
        if widget and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield widget
        else:
            yield from _controls(widget.layout() if widget else item.layout())


def edit_sheet(
    desk: Desk, sheet: Sheet, edited: int | None = None, then: Callable[[int], object] | None = None, at: str = ""
) -> SheetEditor:
    """`at` is the dotted path of the value to begin at."""
    editor = SheetEditor(desk, sheet, edited, then)
    editor.open()
    if at:
        editor.go(at)
    return editor
