"""What the tariff needs besides the energy, and no reading of a meter has brought."""

from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.units import WATER
from fjvdesk.office.register.readings import needs_on
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.metering import GivenTemperatures, StoredMeter, StoredReading


def lacking_figures(books: Books) -> str:
    """A sentence on the meters in use that have been read, but never for m³ or temperatures that the sheet needs."""
    if not books.tariff.sheets:
        return ""
    needs = needs_on(books, books.today)
    readings = select(StoredReading.meter_id).where(StoredReading.meter_id == StoredMeter.id)
    given = select(GivenTemperatures.id).where(GivenTemperatures.installation_id == StoredMeter.installation_id)
    read_meters = select(func.count()).select_from(StoredMeter)
    read_meters = read_meters.where(col(StoredMeter.removed).is_(None), StoredMeter.unit != WATER, readings.exists())
    has_volume = readings.where(col(StoredReading.volume).is_not(None))
    has_e9 = has_volume.where(col(StoredReading.e9).is_not(None))
    lacking = []
    if needs.volume and (count := books.session.exec(read_meters.where(~has_volume.exists())).one()):
        lacking.append(f"m³ for {danish.count(count, 'måler', 'målere')}")
    without_temperatures = read_meters.where(~has_e9.exists(), ~given.exists())
    if needs.temperatures and (count := books.session.exec(without_temperatures).one()):
        lacking.append(f"temperaturer (m³ med E8 og E9, eller gennemsnit) for {danish.count(count, 'måler', 'målere')}")
    return f"Takstbladet kræver mere end energien: der mangler {danish.listing(lacking)}" if lacking else ""
