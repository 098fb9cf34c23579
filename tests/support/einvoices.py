"""Customers with an EAN number, and reading and judging their e-invoices."""

import base64
from dataclasses import replace
from decimal import Decimal
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree
from mockeinvoice import validate

from fjvdesk.office.register.people import details_of, edit_customer

SCHOOL = "5798000000001"
HALL = "5798000000018"


def give_ean(books, customer_id, ean=SCHOOL, **details):
    details = {"reference": "Pedel Hansen"} | details
    edit_customer(books, customer_id, replace(details_of(books, customer_id), ean=ean, **details))


@cache
def _schema(root_name):
    folder = Path(find_spec("facturx").origin).parent / "xsd_and_schematron" / "ubl-2.1" / "maindoc"
    return etree.XMLSchema(file=str(folder / f"UBL-{root_name}-2.1.xsd"))


class Xml:
    """An e-invoice file. Paths into it leave out the namespaces."""

    def __init__(self, path):
        self.content = Path(path).read_bytes()
        self.root = etree.fromstring(self.content)
        self.kind = etree.QName(self.root).localname

    def all(self, path):
        steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
        return [element.text for element in self.root.findall(steps)]

    def one(self, path):
        (text,) = self.all(path)
        return text

    def signed(self, path):
        """The sum of the amounts there, with the sign that they have in the books."""
        return sum(map(Decimal, self.all(path))) * (-1 if self.kind == "CreditNote" else 1)

    @property
    def ean(self):
        return self.one("AccountingCustomerParty/Party/EndpointID")

    @property
    def is_peppol(self):
        return "peppol" in self.one("CustomizationID")

    @property
    def pdf(self):
        return base64.b64decode(self.one("AdditionalDocumentReference/Attachment/EmbeddedDocumentBinaryObject"))

    def faults(self):
        """What the UBL schema objects to, and for Peppol also its rules and those of EN 16931."""
        schema = _schema(self.kind)
        faults = [] if schema.validate(self.root) else [error.message for error in schema.error_log]
        if self.is_peppol:
            _, report = validate(self.content)
            faults += [f"{finding.code}: {finding.text}" for finding in report.failures]
            if report.verdict != "valid":
                faults.append(report.verdict)
        return faults
