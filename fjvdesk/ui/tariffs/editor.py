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
from fjvdesk.office.tariffs.versions import VersionState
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

_SINGLE_FORMS: dict[str, Callable[[Outline], PartForm]] = {
    "general": sheet_forms.general_form,
    "area": sheet_forms.AreaForm,
    "terms": sheet_forms.terms_form,
    "instalments": sheet_forms.instalments_form,
    "arrears": sheet_forms.arrears_form,
    "zones": sheet_forms.zones_form,
    "uses": sheet_forms.uses_form,
}
_ITEM_FORMS: dict[str, Callable[[Outline, Location], PartForm]] = {
    **dict.fromkeys(SECTIONS, item_forms.ChargeForm),
    "motivation": item_forms.MotivationForm,
    "fees": item_forms.FeeForm,
    "facts": item_forms.FactForm,
    "indexes": item_forms.index_form,
}


class SheetEditor(QDialog):
    """The window in which a whole sheet is edited.

    It is modal, so that the file cannot be closed under unsaved work. A draft lets the work wait.
    """

    def __init__(self, desk: Desk, sheet: Sheet, edited: int | None, then: Callable[[int], object] | None) -> None:
        """`edited` is the stored version that the sheet came from. `then` gets the id that it is saved under."""
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.edited = edited
        self._then = then
        stored = desk.read(versions.versions)
        self._saved = next((version for version in stored if version.id == edited), None)
        if self._saved and self._saved.unfinished:
            self.outline = Outline(deepcopy(self._saved.unfinished))
        else:
            self.outline = Outline(as_data(sheet))
        self._last_sound = sheet  # the sheet as it last was without errors
        in_force = [version for version in stored if version.standing is VersionState.IN_FORCE]
        self._others = [version.sheet for version in in_force if version.id != edited]
        self.review = SheetReview()
        self.page: Location = ("prices",)
        self.form = PartForm(self.outline.data, (), [])
        self._unreadable: tuple[Problem, ...] = ()  # why the open form cannot be read
        self._known_obstacles: dict[object, list[Problem]] = {}
        self._tab_stops: list[QWidget] = []
        self.trial = TrialPanel(desk, _sheet_to_compare_with(sheet, [version.sheet for version in in_force]))
        self._lay_out()
        self.setWindowTitle(f"Takstblad {sheet.period}")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.finished.connect(self.deleteLater)
        fit(self, min(desk.window.width(), 1300), min(desk.window.height(), 820))
        self._rebuild(self.page)

    def _lay_out(self) -> None:
        self.tree = PageTree()
        self.findings = Findings()
        self.tree.picked.connect(self._picked)
        self.findings.chosen.connect(self.go)
        self.heading = label(role="title")
        self.status = label(role="bad")
        self.add_button = button("Tilføj", self._add)
        self.item_buttons = [
            button("Flyt op", partial(self._move, -1)),
            button("Flyt ned", partial(self._move, 1)),
            button("Fjern …", self._remove),
        ]
        self.scroll_area = UprightScroll(QWidget())
        middle = column(self.heading, row(self.add_button, None, *self.item_buttons), self.scroll_area)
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
        """Goes to the field that holds the value at a dotted path, such as `valid.from`."""
        if not self.open_page(self.outline.page_of(path)):
            return
        if field_key := self.form.key_of(path):
            editor = self.form.fields[field_key].editor
            editor.setFocus()
            QTimer.singleShot(0, editor, lambda: self.scroll_area.ensureWidgetVisible(editor))

    def open_page(self, page: Location) -> bool:
        """Opens a page, and tells whether it is now the open one.

        A page with a field that cannot be read is not left, as what was typed there would be lost.
        """
        if page != self.page and not self._unreadable:
            self._show(page)
        elif self._unreadable:
            self.form.show_problems(self._unreadable, focus=True)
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
        self._unreadable = ()
        self._review()
        self._show(page)
        self._select()

    def _show(self, page: Location) -> None:
        section = str(page[0])
        form = self._form_of(page)
        self.page = page
        self.form = form
        self.form.changed.connect(self._edited)
        content = column(self.form, None)
        content.setContentsMargins(0, 0, 8, 0)
        if old_form := self.scroll_area.takeWidget():
            old_form.deleteLater()  # it may hold the button that was just pressed
        self.scroll_area.setWidget(holding(content))
        self.scroll_area.updateGeometry()
        self._order_tabs()
        self.heading.setText(self.outline.title(page))
        self.add_button.setVisible(section in LISTS)
        self.add_button.setText(f"&Tilføj {ITEM_NAMES.get(section, '')} …")
        for item_button in self.item_buttons:
            item_button.setVisible(len(page) > 1)
        self.form.mark(self.review.errors)

    def _order_tabs(self) -> None:
        """Puts the form's fields in the tab order after the tree. By themselves, new fields come last."""
        stops = [self.tree, *_controls(self.form.layout()), self.add_button, *self.item_buttons]
        if stops != self._tab_stops:
            self._tab_stops = stops
            for first, second in pairwise(stops):
                QWidget.setTabOrder(first, second)

    def _form_of(self, page: Location) -> PartForm:
        section = str(page[0])
        if len(page) > 1:
            return _ITEM_FORMS[section](self.outline, page)
        if section in _SINGLE_FORMS:
            return _SINGLE_FORMS[section](self.outline)
        if not self.review.sheets and section == "prices":
            return PartForm(self.outline.data, (), [label("Ret først de fejl, der står under Kontrol.")])
        return self._prices_form(section)

    def _prices_form(self, section: str) -> PricesForm:
        """The prices of one section, or of them all on the page "prices"."""
        section_prices = []
        for sheet in self.review.sheets:
            section_prices += [price for price in prices(sheet) if section in ("prices", price.group)]
        if self.outline.items(section):
            advice = "Vælg i listen til venstre for at se alle felter."
        else:
            advice = "Her er intet endnu."
        intro = f"{INTROS[section]} {advice}" if section in INTROS else ""
        return PricesForm(self.outline.data, section_prices, intro)

    def _edited(self) -> None:
        """Writes the form into the sheet's data, and checks and prices the sheet again."""
        self._order_tabs()
        try:
            self.form.store(self.outline.data)
        except Refused as refused:
            self._unreadable = refused.problems
            self.form.show_problems(refused.problems)
            self.trial.show_sheet(None)
            return
        self._unreadable = ()
        self.tree.rename(self.page, self.outline.title(self.page))
        self.heading.setText(self.outline.title(self.page))
        self._review()
        self.form.mark(self.review.errors)

    def _review(self) -> None:
        self.review = review_data(self.outline.data, self._others)
        sheet = self.review.sheets[0] if self.review.sheets else None
        if sheet is not None:
            self.review.warnings = [*self._obstacles(sheet), *self.review.warnings]
            self._last_sound = sheet
        self.findings.show_review(self.review, self.outline)
        self.trial.show_sheet(sheet)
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
                    message = f"Takstbladet kan ikke sættes i kraft. {problem.message}"
                    self._known_obstacles[dates].append(Problem(message, field="valid.from"))
        return self._known_obstacles[dates]

    def _add(self) -> None:
        if self.open_page(self.page) and not self._unreadable:
            ask_item(self, self.outline, str(self.page[0]), self._rebuild)

    def _move(self, step: int) -> None:
        if self.open_page(self.page) and not self._unreadable:
            self._rebuild(self.outline.move(self.page, step))

    def _remove(self) -> None:
        def remove() -> None:
            self.outline.remove(self.page)
            self._rebuild(self.page[:1])

        confirm(self, f"»{self.outline.title(self.page)}« fjernes fra takstbladet.", "Fjern", remove)

    def sheet(self) -> Sheet | None:
        """The sheet as it stands, or None after showing the first thing that is wrong with it."""
        if self._unreadable:
            self.open_page(self.page)
        elif errors := self.review.errors:
            self.go(errors[0].field)
            self.status.setText(f"Takstbladet har {danish.count(len(errors), 'fejl', 'fejl')}: {errors[0].message}")
        else:
            return self.review.sheets[0]
        return None

    def save_draft(self) -> None:
        """Saves the work as a draft, even with errors. A field that cannot be read must be mended first."""
        if self._unreadable:
            self.open_page(self.page)
            return
        unfinished = self.outline.data if self.review.errors else None
        self._done(self.desk.run(versions.save_draft, self._last_sound, self.edited, unfinished))
        if unfinished:
            self.desk.say("Kladden er gemt. Ret dens fejl, før du sætter den i kraft.")
        else:
            self.desk.say("Kladden er gemt. Den bruges ikke, før du sætter den i kraft.")

    def put_in_force(self) -> None:
        if sheet := self.sheet():
            ask_to_put_in_force(self.desk, sheet, self.edited, self._done)

    def _done(self, sheet_id: int) -> None:
        self.accept()
        if self._then:
            self._then(sheet_id)

    def _is_saved(self) -> bool:
        if self._unreadable or not self._saved:
            return False
        if self._saved.unfinished:
            return self.outline.data == self._saved.unfinished
        return self.review.sheets == [self._saved.sheet]

    def reject(self) -> None:
        if self._is_saved():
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


def _sheet_to_compare_with(sheet: Sheet, in_force: list[Sheet]) -> Sheet | None:
    """The sheet in force that begins on the same day, or else the one before."""
    for other in in_force:
        if other.period.first == sheet.period.first:
            return other
    return sheet_before(in_force, sheet.period.first)


def _controls(layout: QLayout | None) -> Iterator[QWidget]:
    """What takes the focus, in reading order."""
    if not layout:
        return
    for position in range(layout.count()):
        item = layout.itemAt(position)
        if not item:
            continue
        widget = item.widget()
        if widget and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield widget
        else:
            yield from _controls(widget.layout() if widget else item.layout())


def edit_sheet(
    desk: Desk, sheet: Sheet, edited: int | None = None, then: Callable[[int], object] | None = None, path: str = ""
) -> SheetEditor:
    """Opens the editor. `path` is the dotted path of the value to begin at."""
    editor = SheetEditor(desk, sheet, edited, then)
    editor.open()
    if path:
        editor.go(path)
    return editor
