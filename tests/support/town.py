"""Small utilities to test on."""

from datetime import date
from decimal import Decimal
from functools import cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from pypdf import PdfReader

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.office.office import create_file, open_office
from fjvdesk.office.register import create
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.session.sheets import sheet_texts
from fjvdesk.store.tables.metering import StoredReading

SAMPLES = Path(__file__).parent.parent / "samples"
FIRST_YEAR = {"hals": 2026, "aulum": 2025, "kalundborg": 2024, "aalborg": 2026}
UTILITY = Utility(
    name="Eksempel Fjernvarme A.m.b.A.",
    address="Værkvej 1",
    postcode="9370",
    town="Hals",
    cvr="12345674",
    phone="98 00 00 00",
    email="kontor@example.dk",
    fi_creditor="81234567",
    bs_creditor="01234567",
    bs_debtor_group="00001",
)


def new_office(path, tariff, today, *, accept_assumed=True, years=1):
    """With `years`, a sheet that ends is repeated at the same prices."""
    sheets = sheet_texts(str(tariff))
    if tariff in ("aulum", "kalundborg"):
        first = FIRST_YEAR[tariff]
        sheets += [sheets[0].replace(f"{first}-", f"{first + later}-") for later in range(1, years)]
    path.write_bytes(_empty_file(tuple(sheets), accept_assumed))
    return open_office(path, today)


@cache
def _empty_file(sheets, accept_assumed):
    """Made once for each tariff, as copying it is much quicker than making the tables."""
    with TemporaryDirectory() as folder:
        create_file(path := Path(folder, "værk.fjv"), sheets, UTILITY, accept_assumed=accept_assumed)
        return path.read_bytes()


def add_house(
    books, name="Søren Kjærgaard", address="Havnegade 12", *, m2=130, since=date(2019, 6, 1), unit="MWh", **premises
):
    """A tenant, a property, an installation and a meter without readings. Returns their ids."""
    customer = create.create_customer(books, create.CustomerDetails(name))
    place = create.create_property(books, address, "9370", "Hals")
    facts = Premises.model_validate({"parts": [{"m2": m2}], **premises})
    installation = create.create_installation(books, place.id, facts, since, tenant_id=customer.id)
    meter = create.mount_meter(books, installation.id, f"0712{installation.id:04}", unit, None)
    return SimpleNamespace(customer=customer.id, property=place.id, installation=installation.id, meter=meter.id)


def add_reading(books, meter_id, day, energy, volume=None, e8=None, e9=None):
    figures = {"energy": energy, "volume": volume, "e8": e8, "e9": e9}
    books.add(StoredReading(meter_id=meter_id, day=day, **{k: Decimal(v) for k, v in figures.items() if v is not None}))


def add_standard_year(books, meter_id, year):
    """18,1 MWh and 470 m³, at 68 °C supply and 33 °C return. Under Hals's sheet 130 m² then costs 16.651,88 kr."""
    add_reading(books, meter_id, date(year - 1, 12, 31), "100", "2000", "136000", "66000")
    add_reading(books, meter_id, date(year, 12, 31), "118.1", "2470", "167960", "81510")


def pdf_pages(pdf):
    """Each page's text, with single spaces. `pdf` is bytes or a path."""
    reader = PdfReader(BytesIO(pdf) if isinstance(pdf, bytes) else pdf)
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def pdf_text(pdf):
    return " ".join(pdf_pages(pdf))
