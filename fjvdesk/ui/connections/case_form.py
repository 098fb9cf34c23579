"""One case's form. It lives for as long as it holds unsaved typing, so nothing typed is lost."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from fjvdesk.billing.connections.outlook import FUEL_UNITS
from fjvdesk.billing.connections.project import Project
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.office.connections.cases import Enquiry
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.connections import fields
from fjvdesk.ui.widgets.basics import column, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor, PickEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, Values

_PLACE = ("address", "postcode", "town")
_LETTER = ("letter_address", "letter_postcode", "letter_town")
_PERSON = ("name", "email", "phone", *_LETTER)
_CONSUMER = {None: "Som ejendommen", True: "Privat husstand", False: "Virksomhed"}
_WHEN_HIDDEN = {"dwellings": 1, "zone_payment": "running"}  # what a field counts as while it is hidden
_MOVED = {"parts": "dwelling_m2", "existing_network": "age_years", "shared": "pipe_m"}  # where a problem is shown


class CaseForm(QWidget):
    changed = Signal()

    def __init__(self, sheet: Sheet, enquiry: Enquiry, customers: Mapping[int, str], *, locked: bool) -> None:
        """`locked` leaves only the address and the person's details open, as after an answer."""
        super().__init__()
        self.sheet = sheet
        self.saved = enquiry
        self.locked = locked
        develops = enquiry.project.development is not None
        usual, rare = fields.development_fields(sheet) if develops else fields.connection_fields(sheet)
        address = Field("address", "Udstykning" if develops else "Adresse", TextEditor("Vej og nummer"))
        name = Field("name", "Udstykker" if develops else "Navn", TextEditor())
        known = Field("customer_id", "Kunde i registret", PickEditor(customers))
        first = [address, Field("postcode", "Postnr.", TextEditor()), Field("town", "By", TextEditor())]
        person = [
            Field("phone", "Telefon", TextEditor()),
            Field("email", "E-mail", TextEditor()),
            Field(
                "letter_address", "Breve sendes til", TextEditor("Udstykkerens adresse" if develops else "Ejendommen")
            ),
            Field("letter_postcode", "Brevenes postnr.", TextEditor()),
            Field("letter_town", "Brevenes by", TextEditor()),
            Field("consumer", "Kunden er", ChoiceEditor(_CONSUMER)),
        ]
        if develops:  # nobody lives there yet
            letter_fields = [field for field in person if field.key in _LETTER]
            usual = [*letter_fields, *usual]
            person = [field for field in person if field.key not in _LETTER]
        if enquiry.customer_id:
            first.append(known)
        else:
            person.insert(0, known)
        values = self._values_of(enquiry)
        self.usual = Form([*first, name, *usual], values)
        self.rare = Form([*rare, "Kunden", *person], values)
        self.fold = QToolButton()
        self.fold.setText("Flere &oplysninger")
        self.fold.setCheckable(True)
        self.fold.setAutoRaise(True)
        self.fold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold.toggled.connect(self._unfold)
        self.setLayout(column(self.usual, row(self.fold, None), self.rare, None))
        self.setFocusProxy(address.editor)
        for form in (self.usual, self.rare):
            form.changed.connect(self._follow)
            for key, field in form.fields.items():
                field.editor.setEnabled(not locked or key in (*_PLACE, *_PERSON))
        self._follow()
        self._unfold(False)
        self.fold.setChecked(any(_is_set(self.rare.value(field.key)) for field in rare))
        self._loaded = self._typed()

    @property
    def dirty(self) -> bool:
        return self._typed() != self._loaded

    @property
    def address(self) -> str:
        return str(self.usual.value("address"))

    def project(self) -> Project:
        return fields.project_from(self._values(), self.saved.project)

    def enquiry(self) -> Enquiry:
        values = self._values()
        if self.locked:
            return replace(self.saved, **{key: values[key] for key in (*_PLACE, *_PERSON) if key in values})
        project = fields.project_from(values, self.saved.project)
        texts = {key: values.get(key, "") for key in (*_PLACE, *_PERSON)}
        consumer = project.is_home if values.get("consumer") is None else values["consumer"]
        return Enquiry(**texts, project=project, consumer=consumer, customer_id=values["customer_id"])

    def show_problems(self, problems: Sequence[Problem], *, focus: bool = False) -> list[Problem]:
        """Shows each problem at its field. Returns those that belong to no field."""
        placed = [replace(problem, field=self._field_for(problem)) for problem in problems]
        rest = self.usual.show_problems(placed, focus=focus)
        self.reveal(rest)
        return self.rare.show_problems(rest, focus=focus and len(rest) == len(placed))

    def reveal(self, problems: Sequence[Problem]) -> None:
        """Unfolds the rare fields if a problem belongs to one of them."""
        if any(problem.field.split(".")[0] in self.rare.fields for problem in problems):
            self.fold.setChecked(True)

    def _field_for(self, problem: Problem) -> str:
        if problem.field == "parts" and self.usual.value("parts") != []:
            return "parts"
        return _MOVED.get(problem.field, problem.field)

    def _values_of(self, enquiry: Enquiry) -> Values:
        values = fields.project_values(self.sheet, enquiry.project)
        for key in (*_PLACE, *_PERSON, "customer_id"):
            values[key] = vars(enquiry)[key]
        follows_property = enquiry.consumer == enquiry.project.is_home or not enquiry.address
        values["consumer"] = None if follows_property else enquiry.consumer
        return values

    def _values(self) -> Values:
        hidden = {key: value for key, value in _WHEN_HIDDEN.items() if key in self.usual.fields}
        return hidden | self.usual.values() | self.rare.values()

    def _typed(self) -> Values | None:
        """The form's values, or None while one of them cannot be read."""
        try:
            return self._values()
        except Refused:
            return None

    def _follow(self) -> None:
        """Shows the fields that the answers so far make relevant, and the units of the chosen fuel."""
        form_of = dict.fromkeys(self.usual.fields, self.usual) | dict.fromkeys(self.rare.fields, self.rare)
        values = {key: form.value(key) for key, form in form_of.items()}
        is_new_person = values["customer_id"] is None
        visible = fields.relevant(values)
        for key in (*_PERSON, "consumer"):
            visible[key] = is_new_person
        for key in ("letter_postcode", "letter_town"):
            visible[key] = is_new_person and bool(values["letter_address"])
        for key in visible.keys() & form_of.keys():
            form_of[key].show_field(key, visible[key])
        if unit := FUEL_UNITS.get(values.get("fuel") or ""):
            self._set_unit("yearly_use", f"{unit} om året")
            self._set_unit("price", f"kr. pr. {unit}")
        self.changed.emit()

    def _set_unit(self, key: str, text: str) -> None:
        editor = self.rare.fields[key].editor
        if isinstance(editor, NumberEditor):
            editor.unit.setText(text)

    def _unfold(self, unfolded: bool) -> None:
        self.rare.setVisible(unfolded)
        self.fold.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)


def _is_set(value: object) -> bool:
    """Whether a rare field holds something other than its default."""
    return bool(value) and value not in ("separate", "detached_house")
