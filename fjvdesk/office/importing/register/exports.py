"""The register, the readings and the statements as tables."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path

from sqlmodel import col, func, select

from fjvdesk.billing.kinds import EinvoiceFormat
from fjvdesk.core import danish
from fjvdesk.core.money import rounded, total
from fjvdesk.core.periods import DAY, Period, year_name
from fjvdesk.core.progress import counted
from fjvdesk.core.units import DECIMALS, WATER, as_billed
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.importing.register.carried import usual_year
from fjvdesk.office.importing.register.fields import BILLINGS, NONE, OWNER, PLAIN, SITE, earlier_years, register_fields
from fjvdesk.office.importing.register.premises_columns import PremisesColumns
from fjvdesk.office.importing.register.rows import split_door
from fjvdesk.office.importing.register.state import RegisterState, meter_row
from fjvdesk.office.importing.register.template import write_template
from fjvdesk.office.importing.work.pending import Fact
from fjvdesk.office.ledger.statements import issued_figures
from fjvdesk.office.register.paid_area import paid_m2, standing_extensions
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.ean import FORMATS, LABELS
from fjvdesk.store.bulk import grouped
from fjvdesk.store.customer_fields import FieldKind, field_names
from fjvdesk.store.raw import Raw
from fjvdesk.store.tables.base import Exact
from fjvdesk.store.tables.metering import StoredMeter, StoredReading

_TEXTS = field_names(FieldKind.TEXT)
_FLAGS = [name for name in field_names(FieldKind.FLAG) if name != "consumer"]  # written only when they are set
_PLAIN_KEYS = {field.key for field in PLAIN}
_FIGURES = {
    "area_m2": "Areal (m²)",
    "energy_kwh": "Forbrug (kWh)",
    "net": "Beløb uden moms",
    "vat": "Moms",
    "total": "I alt",
    "billed": "Aconto",
    "balance": "Saldo",
}


def export_years(books: Books) -> dict[int, str]:
    return {year: year_name(books.tariff.year(year)) for year in reversed(earlier_years(books))}


def export_register(books: Books, path: Path, year: int | None = None) -> int:
    """Writes the register as of the work date. After the plain columns come those that any row has something in."""
    state = RegisterState(books)
    columns = PremisesColumns(books.tariff)
    supplies = sorted(state.installations, key=lambda supply: danish.sort_key(supply.number))
    year = year or usual_year(books)
    years = earlier_years(books)
    rows = [
        _row(state, columns, supply, year, years) for supply in counted(supplies, "Samler registret", books.progress)
    ]
    extensions = standing_extensions(books, None)
    filled = set()
    for supply, row in zip(supplies, rows, strict=True):
        if supply.id in extensions:
            row["paid_m2"] = _trimmed(paid_m2(supply.paid_m2, extensions[supply.id]))
        filled.update([key for key, cell in row.items() if cell not in (None, "")])
    fields = [field for field in register_fields(books) if field.key in _PLAIN_KEYS or field.key in filled]
    titles = [f"{field.title} (kWh)" if field.key.startswith("use:") else field.title for field in fields]
    keys = [field.key for field in fields]
    return write_table(path, titles, (list(map(row.get, keys)) for row in rows))


def _row(state: RegisterState, columns: PremisesColumns, supply: Fact, year: int, years: range) -> dict[str, Cell]:
    """One installation's cells, by field."""
    day = state.day_for(supply)
    place = state.properties[supply.property_id]
    tenancy = state.tenancy(supply)
    ownership = state.ownership(supply)
    meters = state.meters_up(supply)
    premises = state.premises(supply, day)
    removed = [meter for meter in state.meters.get(supply.id, ()) if meter.removed and meter not in meters]
    ended = [earlier for earlier in state.tenancies.get(supply.id, ()) if (earlier.last_day or day) < day]
    vacant_from = [earlier.last_day + DAY for earlier in ended]
    row: dict[str, Cell] = {
        "number": NONE,
        "installation": supply.number,
        "street": parties.street_of(place.address, supply.door),
        "site_postcode": place.postcode,
        "site_town": place.town,
        "bfe": place.bfe,
        "meter": meters[0].number if meters else NONE,
        "unit": meters[0].unit if meters else None,
        "mounted": meters[0].mounted if meters else None,
        "more_meters": " | ".join(str(meter_row(meter)) for meter in (*meters[1:], *removed)),
        "remote": "nej" if meters and not any(meter.remote for meter in meters) else None,
        "since": tenancy.first_day if tenancy else max([supply.first_day, *vacant_from]),
        "until": supply.last_day,
        "service_pipe": supply.service_pipe,
        "paid_m2": _trimmed(supply.paid_m2),
        **columns.cells(premises),
    }
    if tenancy:
        tenant = state.customers[tenancy.customer_id]
        row |= _person(tenant, "", bool(premises.dwelling_area))
        row["billing"] = None if tenant.billing == "rates" else BILLINGS[tenant.billing]
        row |= {name: "ja" for name in _FLAGS if vars(tenant)[name]}
    if ownership:
        owner = _person(state.customers[ownership.customer_id], OWNER, True)
        if tenancy and tenancy.customer_id == ownership.customer_id:
            owner = {key: owner[key] for key in ("owner_number", "owner_name")}
        row |= owner | {"owner_since": ownership.first_day}
    payer = tenancy or ownership
    if payer and (billed := state.billed_earlier.get((supply.id, payer.customer_id, year))):
        row["billed"] = total(instalment.net + instalment.vat for instalment in billed)
    if payer and (own := state.site_einvoices.get((supply.id, payer.customer_id))):
        row |= {SITE + key: vars(own)[key] for key in LABELS}
    if remark := state.remarks.get((supply.id, payer.customer_id if payer else None)):
        row["remark"] = remark.text
    if split_door(parties.street_of(place.address, supply.door)) != (place.address, supply.door) and supply.door:
        row |= {"street": place.address, "door": supply.door}
    for use_year in years:
        if use := state.earlier_use.get((supply.id, use_year)):
            row[f"use:{use_year}"] = _trimmed(use.kwh)
            row[f"volume:{use_year}"] = _trimmed(use.volume)
    return row


def _person(customer: Fact, prefix: str, private: bool) -> dict[str, Cell]:
    """A customer's cells. Whether they are a consumer is written only where an import would guess otherwise."""
    cells: dict[str, Cell] = {prefix + key: vars(customer)[key] for key in _TEXTS}
    if customer.collected_bill:
        cells[prefix + "collected_bill"] = "ja"
    if customer.einvoice_format != EinvoiceFormat.PEPPOL:
        cells[prefix + "einvoice_format"] = FORMATS[customer.einvoice_format]
    if customer.consumer != (private and not customer.cvr):
        cells[prefix + "consumer"] = "ja" if customer.consumer else "nej"
    return cells


def _trimmed(value: Decimal | None, decimals: int = 0) -> Decimal | None:
    """A figure with the decimals that a display has, and more only where they hold something."""
    if value is None:
        return None
    short = rounded(value, decimals)
    return short if short == value else value.normalize()


def export_readings(books: Books, path: Path, year: int | None = None) -> int:
    """Writes all readings, or a year's, which begin with that of the day before it."""
    first = str(date.min)
    last = str(date.max)
    if year:
        period = books.tariff.year(year)
        first = str(period.first - DAY)
        last = str(period.last)
    meters = books.session.exec(select(StoredMeter).order_by(col(StoredMeter.number), col(StoredMeter.mounted))).all()
    has_estimates = bool(books.session.exec(select(func.max(StoredReading.estimated))).one())
    raw = Raw(books.session)

    def rows() -> Iterator[list[Cell]]:
        for meter in counted(meters, "Skriver aflæsninger", books.progress):
            for day, energy, volume, e8, e9, estimated, _ in raw.readings(meter.id, first, last, 0):
                cells: list[Cell] = [
                    meter.number,
                    date.fromisoformat(day),
                    _register(energy, DECIMALS[meter.unit]),
                    meter.unit,
                    _register(volume, DECIMALS["m3"]),
                    _register(e8, 0),
                    _register(e9, 0),
                ]
                if has_estimates:
                    cells.append("ja" if estimated else None)
                yield cells

    titles = ["Målernr", "Dato", "Energi", "Enhed", "Volumen", "E8", "E9"]
    if has_estimates:
        titles.append("Skønnet")
    return write_table(path, titles, rows())


def _register(millionths: int | None, decimals: int) -> Decimal | None:
    return None if millionths is None else _trimmed(Exact.loaded(millionths), decimals)


def export_statements(books: Books, path: Path, year: int | None = None) -> int:
    """Writes the statements that are issued and not credited, with the figures that they were issued with.

    Heat that is sold by the GJ gets a last column in GJ. A meter with volume alone has its m³ there, and no kWh.
    """
    sites = parties.sites(books)
    customers = parties.customers(books)
    water_meters = books.session.exec(select(StoredMeter).where(StoredMeter.unit == WATER)).all()
    water_meters_at = grouped(water_meters, lambda meter: meter.installation_id)
    sells_by_the_gj = any(charge.per == "GJ" for sheet in books.tariff.sheets for charge in sheet.usage)
    columns = dict(_FIGURES)
    if sells_by_the_gj:
        columns["energy_gj"] = "Forbrug (GJ)"
    if water_meters:
        columns["volume_m3"] = "Forbrug (m³)"
    rows: list[list[Cell]] = []
    for document, figures in issued_figures(books, year):
        site = sites[document.installation_id or 0]
        customer = customers[document.customer_id or 0]
        period = Period.of(document.first_day, document.last_day)
        if any(meter.period.overlap(period) for meter in water_meters_at.get(site.id, ())):
            del figures["energy_kwh"]
        elif sells_by_the_gj:
            figures["energy_gj"] = str(as_billed(Decimal(figures["energy_kwh"]), "kWh", "GJ"))
        rows.append(
            [
                *(document.number, document.day, customer.number, site.number, customer.name, site.address),
                *(document.first_day, document.last_day),
                *(Decimal(figures[key]) if figures.get(key) else None for key in columns),
            ]
        )
    titles = ["Nummer", "Dato", "Kundenr", "Installationsnr", "Navn", "Adresse", "Fra", "Til", *columns.values()]
    return write_table(path, titles, rows)


EXPORTS = {
    "register": export_register,
    "readings": export_readings,
    "statements": export_statements,
    "template": write_template,
}
