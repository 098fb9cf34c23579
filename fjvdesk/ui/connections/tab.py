"""Tilbud: the cases, the form of the one at hand, and its price."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton

from fjvdesk.billing.connections.project import Development, Project
from fjvdesk.core import danish
from fjvdesk.core.problems import Missing, Refused
from fjvdesk.letters.model.document import Document
from fjvdesk.office.connections import cases, offers, overview
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.office.connections.kinds import CaseStep
from fjvdesk.office.connections.stages import Case
from fjvdesk.office.ledger import documents
from fjvdesk.office.register.people import customer_choices
from fjvdesk.office.session.todo import Place
from fjvdesk.ui.connections import mending, steps
from fjvdesk.ui.connections.case_form import CaseForm
from fjvdesk.ui.connections.case_list import CaseList
from fjvdesk.ui.connections.price_panel import PricePanel
from fjvdesk.ui.counter.dropping import DropTarget
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets.basics import button, column, confirm, guarded, holding, label, row, split
from fjvdesk.ui.widgets.lines import Shown
from fjvdesk.ui.widgets.menu_button import MenuButton, MenuItem
from fjvdesk.ui.widgets.upright import UprightScroll

T = TypeVar("T")


class ConnectionsTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.cases: dict[int, Case] = {}
        self.forms: dict[int, CaseForm] = {}  # the one at hand, and any with unsaved typing
        self.key = 0  # a case's number, or below zero for one that is not saved yet
        self._drafts = 0
        self._listing = False
        self.list = CaseList(button("&Nyt tilbud", self.start))
        self.title = label(role="title")
        self.situation = label()
        self.note = label(role="warning")
        self._holder = column()
        self._holder.setContentsMargins(0, 0, 6, 0)
        self.next = button("", self._next_step, primary=True)
        self.save_button = button("&Gem", self.save)
        self.more = MenuButton("&Mere")
        self.panel = PricePanel(desk, self._letter)
        self._scroll = UprightScroll(holding(self._holder))
        self._buttons = holding(row(self.next, self.save_button, self.more, None))
        self._middle = holding(column(self.title, self.situation, self.note, self._scroll, self._buttons))
        self._right = holding(column(self.panel))
        self.setLayout(column(split((self.list, 29), (self._middle, 37), (self._right, 34))))
        self.list.table.selection_changed.connect(guarded(self, self._chosen))
        self.list.table.on_activate(lambda _: self.next.setFocus())
        QShortcut(QKeySequence.StandardKey.Save, self, guarded(self, self.save))
        DropTarget(desk, self, self.panel.notes.topic)

    @property
    def form(self) -> CaseForm:
        return self.forms[self.key]

    @property
    def case(self) -> Case | None:
        return self.cases.get(self.key)

    def refresh(self) -> None:
        self.cases = {case.id: case for case in self.desk.read(cases.load_cases)}
        for key in [key for key in self.forms if key > 0 and key not in self.cases]:
            self._drop(key)
        if self.key in self.forms or self.case:
            self._show(self.key)
        elif first := next((case for case in reversed(self.cases.values()) if case.step), None):
            self._show(first.id)
        else:
            self.start(focus=False)

    def go(self, place: Place) -> None:
        if place.pane == "new":
            self.start(self.desk.read(overview.enquiry_at, place.id) if place.id else None)
        elif place.pane == "development":
            self.start(replace(self.desk.read(overview.blank_enquiry), project=Project(development=Development())))
        elif place.id and place.id in self.cases:
            self.list.table.filter.clear()
            self._show(place.id)
            self.next.setFocus()

    def unsaved(self) -> str:
        count = sum(form.dirty for form in self.forms.values())
        return f"{danish.count(count, 'sag', 'sager')} under Tilbud er ikke gemt." if count else ""

    def start(self, enquiry: Enquiry | None = None, *, focus: bool = True) -> None:
        self._drafts -= 1
        self._make_form(self._drafts, enquiry or self.desk.read(overview.blank_enquiry))
        self._show(self._drafts)
        if focus:
            self.form.setFocus()

    def save(self) -> Case | None:
        """Saves the form and gives its case. None when a field is wrong, or a new name must be asked about first."""
        if self.case and not self.form.dirty:
            return self.case
        if self.case:
            asked = self._checked(self._asks_about_name)
            if asked is None or asked:
                return None
        return self._store()

    def _asks_about_name(self) -> bool:
        """Opens the question about a name that is typed over, if there is one. Returns whether it did."""
        case = self.case
        enquiry = self.form.enquiry()
        if not case or not cases.names_another(case, enquiry):
            return False

        def sold() -> None:
            """The seller's details stay as they were, and whatever else was typed is saved."""
            as_seller = replace(
                cases.enquiry_of(case),
                address=enquiry.address,
                postcode=enquiry.postcode,
                town=enquiry.town,
                project=enquiry.project,
            )
            self.desk.run(cases.save_case, case.id, as_seller)
            self._discard()
            mending.sell(self.desk, self.cases[case.id], enquiry.name)

        mending.ask_who(self.desk, case, enquiry.name, self._store, sold)
        return True

    def _store(self) -> Case | None:
        def store() -> int:
            return self.desk.office.run(cases.save_case, self._case_id, self.form.enquiry(), same_person=True)

        key = self._checked(store)
        if key is None:
            return None
        self._drop(self.key)
        self.key = key
        self.desk.changed.emit()
        self.freshen()
        self.next.setFocus()
        self.desk.say(f"Sag {key} er gemt.")
        return self.case

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        focused = self.focusWidget()
        if entered and isinstance(focused, QPushButton):
            focused.click()
        elif entered and focused and self._middle.isAncestorOf(focused) and self.next.isVisible():
            self.next.click()
        else:
            super().keyPressEvent(event)

    @property
    def _case_id(self) -> int | None:
        return self.key if self.key > 0 else None

    def _checked(self, action: Callable[[], T]) -> T | None:
        """The action's result, or None if it is refused for problems that the form can show at their fields."""
        try:
            return action()
        except Refused as refused:
            if others := self.form.show_problems(refused.problems, focus=True):
                raise Refused(*others) from None
            if focused := self.focusWidget():
                self._scroll.ensureWidgetVisible(focused)
            return None

    def _next_step(self) -> None:
        if self.case and (self.form.locked or not self.form.dirty) and (step := steps.next_step(self.case)):
            self._take(step)
        elif self._checked(self._complete) and (case := self.save()):
            steps.send(self.desk, case)

    def _complete(self) -> bool:
        """Gives True if the form holds enough for an offer, and refuses if not."""
        enquiry = self.form.enquiry()
        cases.check(enquiry)
        self.desk.read(offers.preview_offer, enquiry, self._case_id)
        return True

    def _take(self, step: steps.StepButton) -> None:
        if case := self.save():
            step.take(self.desk, case)

    def _chosen(self) -> None:
        if not self._listing and (chosen := self.list.table.current) and chosen.key != self.key:
            self._show(chosen.key)

    def _show(self, key: int) -> None:
        for other in [other for other, form in self.forms.items() if other != key and not form.dirty]:
            self._drop(other)
        self.key = key
        if case := self.case:
            self._renew_form(case)
        for other, form in self.forms.items():
            form.setVisible(other == key)
        self.panel.course.set_rows(case.course if case else [])
        self.panel.notes.show_case(self._case_id)
        self._follow()
        self._list()

    def _renew_form(self, case: Case) -> None:
        """Makes the case's form anew, unless it is up to date or holds unsaved typing."""
        form = self.forms.get(case.id)
        enquiry = cases.enquiry_of(case)
        locked = bool(case.row.accepted or case.row.closed)
        sheet = case.sheet if locked else self.desk.read(overview.todays_sheet)
        if form and (form.dirty or (form.saved, form.locked, form.sheet) == (enquiry, locked, sheet)):
            return
        self._drop(case.id)
        self._make_form(case.id, enquiry, case if locked else None)

    def _make_form(self, key: int, enquiry: Enquiry, locked: Case | None = None) -> None:
        sheet = locked.sheet if locked else self.desk.read(overview.todays_sheet)
        form = CaseForm(sheet, enquiry, self.desk.read(customer_choices), locked=locked is not None)
        self.forms[key] = form
        form.changed.connect(guarded(self, self._typed))
        self._holder.addWidget(form)
        # Added anew, the buttons and the price follow the new form's fields in the tab order.
        for holder, widget in ((self._middle, self._buttons), (self._right, self.panel)):
            widget.setParent(None)
            if layout := holder.layout():
                layout.addWidget(widget)
            widget.show()

    def _drop(self, key: int) -> None:
        if form := self.forms.pop(key, None):
            form.hide()
            form.deleteLater()

    def _discard(self) -> None:
        self._drop(self.key)
        self.refresh()

    def _list(self) -> None:
        unsaved = {key: form.address for key, form in self.forms.items() if key < 0 or form.dirty}
        self._listing = True
        self.list.show_cases(list(self.cases.values()), unsaved, self.key)
        self._listing = False

    def _typed(self) -> None:
        self._follow()
        listed = self.list.table.current
        if self.key < 0 or not listed or (listed.step == "Ikke gemt") != self.form.dirty:
            self._list()

    def _follow(self) -> None:
        """Brings the heading, the buttons and the price in line with the form."""
        case = self.case
        form = self.form
        new = "Ny byggemodning" if form.saved.project.development else "Nyt tilbud"
        self.title.setText(case.row.address if case else new)
        self.situation.setText(overview.situation(case) if case else "Udfyld felterne, og tryk Enter for at se brevet.")
        editing = not case or (form.dirty and not form.locked)
        step = None if editing or not case else steps.next_step(case)
        self.next.setText(step.text if step else "&Vis tilbud …")
        self.next.setVisible(editing or step is not None)
        self.save_button.setEnabled(form.dirty or not case)
        other_steps = steps.other_steps(case) if case else []
        others = [MenuItem(other.text, partial(self._take, other)) for other in other_steps]
        if form.dirty:
            asking = partial(
                confirm, self, "Det, du har skrevet, siden du sidst gemte, går tabt.", "Kassér", self._discard
            )
            others.append(MenuItem("Kassér det skrevne …", asking))
        self.more.set_items(others)
        self._price()

    def _price(self) -> None:
        case = self.case
        note = ""
        if case and self._as_sent() and (agreed := self.desk.read(overview.agreed_bill, case)):
            name, bill = agreed
            self.panel.show_agreed(name, bill, [Shown("Faktureret", case.invoiced)] if case.bills else [])
        else:
            try:
                enquiry = self.form.enquiry()
                note = "" if self.form.locked else self.desk.read(overview.already_there, enquiry, self._case_id)
                self.panel.show_priced(self.desk.read(offers.price_typed, enquiry.project, self._case_id))
                self.form.show_problems([])
            except Missing as missing:
                self.form.reveal(missing.problems)
                self.panel.show_no_price(" ".join(_first_sentence(problem.message) for problem in missing.problems))
            except Refused as refused:
                self.form.show_problems(refused.problems)
                self.panel.show_no_price(str(refused), wrong=True)
        self.note.setText(note)
        self.note.setVisible(bool(note))

    def _as_sent(self) -> bool:
        """Whether what is shown is the frozen offer, and not a price of today."""
        case = self.case
        return self.form.locked or bool(case and case.step == CaseStep.ANSWER and not self.form.dirty)

    def _letter(self) -> Document | None:
        if (case := self.case) and self._as_sent() and (paper := case.final or case.offer):
            return self.desk.read(documents.load, paper.number)
        return self.desk.read(offers.preview_offer, self.form.enquiry(), self._case_id)


def _first_sentence(text: str) -> str:
    return text.split(". ")[0].rstrip(".") + "."
