"""Every column of `Customer`: what the office calls it, and whether it is personal.

The customer form, the register's import and export, anonymising and the personal export all follow this list.
"""

from dataclasses import dataclass
from enum import StrEnum


class FieldKind(StrEnum):
    TEXT = "text"
    FLAG = "flag"
    BILLING = "billing"  # one of the ways of billing
    EINVOICE_FORMAT = "einvoice_format"
    INTERNAL = "internal"  # set by the program, so it is in no form and no import


class FormSection(StrEnum):
    """The parts of the customer form, by their headings."""

    WHO = ""
    LETTERS = "Breve"
    EINVOICE = "E-faktura"
    PAYMENT = "Betaling"


@dataclass(frozen=True)
class CustomerField:
    name: str  # the column in `Customer`
    label: str  # in the form and under Historik
    personal: bool  # anonymising puts the column's default back
    kind: FieldKind = FieldKind.TEXT
    section: FormSection = FormSection.WHO
    placeholder: str = ""  # what an empty field means
    export_title: str = ""  # in the personal export, where it is not the label


_LETTERS = FormSection.LETTERS
_PAYMENT = FormSection.PAYMENT
_EINVOICE = FormSection.EINVOICE

CUSTOMER_FIELDS = (
    CustomerField("id", "Id", personal=False, kind=FieldKind.INTERNAL),
    CustomerField("number", "Kundenr.", personal=False, placeholder="næste ledige", export_title="Kundenr"),
    CustomerField("name", "Navn", personal=True),
    CustomerField("care_of", "c/o", personal=True, section=_LETTERS, export_title="C/o"),
    CustomerField(
        "address",
        "Postadresse",
        personal=True,
        section=_LETTERS,
        placeholder="tomt: ejendommens adresse",
        export_title="Adresse",
    ),
    CustomerField("postcode", "Postnr.", personal=True, section=_LETTERS, export_title="Postnr"),
    CustomerField("town", "By", personal=True, section=_LETTERS),
    CustomerField("country", "Land", personal=True, section=_LETTERS, placeholder="Danmark"),
    CustomerField("email", "E-mail", personal=True),
    CustomerField("electronic", "Digital post (breve på mail)", personal=False, kind=FieldKind.FLAG),
    CustomerField("phone", "Telefon", personal=True),
    CustomerField("cvr", "CVR-nr.", personal=True, export_title="CVR"),
    CustomerField("consumer", "Privat husstand", personal=False, kind=FieldKind.FLAG),
    CustomerField("billing", "Opkrævning", personal=False, kind=FieldKind.BILLING, section=_PAYMENT),
    CustomerField(
        "collected_bill",
        "Samlet regning for alle installationer",
        personal=False,
        kind=FieldKind.FLAG,
        section=_PAYMENT,
    ),
    CustomerField("logon_id", "Logon-id til eForsyning", personal=True, section=_LETTERS, export_title="Logon-id"),
    CustomerField("pin", "Pinkode", personal=True, section=_LETTERS),
    CustomerField("second_name", "Navn 2", personal=True, placeholder="fx ægtefælle eller medejer"),
    CustomerField("attention", "Att.", personal=True, section=_LETTERS),
    CustomerField("reference", "Reference", personal=True, section=_LETTERS, placeholder="fx et rekvisitionsnummer"),
    CustomerField("ean", "EAN-nr.", personal=True, section=_EINVOICE, placeholder="tomt: ingen e-faktura"),
    CustomerField("einvoice_format", "Format", personal=False, kind=FieldKind.EINVOICE_FORMAT, section=_EINVOICE),
    CustomerField("order_number", "Ordrenr.", personal=True, section=_EINVOICE),
    CustomerField("account_string", "Kontostreng", personal=True, section=_EINVOICE),
    CustomerField("anonymised", "Anonymiseret", personal=False, kind=FieldKind.INTERNAL),
    CustomerField("moved", "Flyttet", personal=True, kind=FieldKind.INTERNAL),
    CustomerField("former_address", "Tidligere adresse", personal=True, kind=FieldKind.INTERNAL),
)

ENTERED_FIELDS = {field.name: field for field in CUSTOMER_FIELDS if field.kind != FieldKind.INTERNAL}
"""The fields that the office types or imports, by name."""


def field_names(kind: FieldKind) -> tuple[str, ...]:
    return tuple(field.name for field in CUSTOMER_FIELDS if field.kind == kind)
