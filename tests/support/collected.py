"""A customer with many installations."""

from datetime import date

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.office.register import create
from tests.support.town import add_standard_year


def add_association(books, houses, *, collected=True):
    """Boligforeningen Strandbo pays for Skolevej 1, 2 and so on, each with a standard 2026. Returns its id."""
    address = {"address": "Kontorvej 2", "postcode": "9000", "town": "Aalborg"}
    details = create.CustomerDetails("Boligforeningen Strandbo", collected_bill=collected, **address)
    customer = create.create_customer(books, details)
    premises = Premises.model_validate({"parts": [{"m2": 130}]})
    for house in range(1, houses + 1):
        place = create.create_property(books, f"Skolevej {house}", "9370", "Hals")
        installation = create.create_installation(books, place.id, premises, date(2019, 6, 1), tenant_id=customer.id)
        meter = create.mount_meter(books, installation.id, f"0812{house:04}", "MWh", None)
        add_standard_year(books, meter.id, 2026)
    return customer.id
