"""The fields for a customer's details, and for choosing between a new customer and a known one."""

from collections.abc import Collection, Mapping
from enum import StrEnum

from fjvdesk.office.register import people
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.people import BILLINGS, Who
from fjvdesk.office.supply.ean import FORMATS
from fjvdesk.store.customer_fields import ENTERED_FIELDS, FieldKind, FormSection
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, PickEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, Values

POSTAL = ("address", "postcode", "town", "country")
_ASKED_FIRST = ("name", "second_name", "number", "phone", "attention")


def customer_field(name: str) -> Field:
    declared = ENTERED_FIELDS[name]
    if declared.kind == FieldKind.FLAG:
        return Field(name, "", FlagEditor(declared.label))
    if declared.kind == FieldKind.BILLING:
        return Field(name, declared.label, ChoiceEditor(BILLINGS))
    if declared.kind == FieldKind.EINVOICE_FORMAT:
        return Field(name, declared.label, ChoiceEditor(FORMATS))
    return Field(name, declared.label, TextEditor(declared.placeholder), required=name == "name")


def all_customer_fields() -> list[Field | str]:
    """A field for each of a customer's details, under the headings of their sections."""
    names = dict.fromkeys([*_ASKED_FIRST, *ENTERED_FIELDS])
    fields: list[Field | str] = []
    for section in FormSection:
        if section.value:
            fields.append(section.value)
        fields += [customer_field(name) for name in names if ENTERED_FIELDS[name].section == section]
    return fields


def details_from(values: Values, keys: Collection[str] = ENTERED_FIELDS) -> CustomerDetails:
    return CustomerDetails(**{key: values[key] for key in keys if key in values})


class WhoChoice(StrEnum):
    NEW = "new"
    KNOWN = "known"
    NOBODY = "nobody"


class WhoFields:
    """The fields that choose between a new customer, whose details are typed, and one who is on file."""

    def __init__(self, desk: Desk, title: str, keys: Collection[str], others: Mapping[str, str] | None = None) -> None:
        """`keys` is what is asked of a new customer. Choosing one of `others` means nobody."""
        self.keys = keys
        known = desk.read(people.customer_choices)
        choices: dict[str, str] = {WhoChoice.NEW: "Ny kunde"}
        if known:
            choices[WhoChoice.KNOWN] = "En kunde, vi har i forvejen"
        choices.update(others or {})
        self.fields = [
            Field("who", title, ChoiceEditor(choices)),
            Field("customer_id", "Find kunde", PickEditor(known), required=True),
            *map(customer_field, keys),
        ]

    def attach(self, form: Form) -> None:
        """Makes the form that holds the fields show those that the choice calls for."""

        def follow() -> None:
            form.show_field("customer_id", form.value("who") == WhoChoice.KNOWN)
            for key in self.keys:
                form.show_field(key, form.value("who") == WhoChoice.NEW)

        form.set_values({"consumer": True})
        self.fields[0].editor.changed.connect(follow)
        follow()

    def somebody(self, values: Values) -> Who:
        """The id of the customer who was picked, or else the details of the new one."""
        customer_id: int | None = values.get("customer_id")
        return details_from(values, self.keys) if customer_id is None else customer_id

    def anybody(self, values: Values) -> Who | None:
        """The same as `somebody`, but None if one of the `others` was chosen."""
        return self.somebody(values) if values["who"] in (WhoChoice.NEW, WhoChoice.KNOWN) else None
