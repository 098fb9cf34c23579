"""The register, the readings and the statements as tables."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path

from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.money import rounded, total
from fjvdesk.core.periods import DAY, year_name
from fjvdesk.core.progress import counted
from fjvdesk.core.units import DECIMALS
from fjvdesk.exchange.write_table import Cell, write_table
from fjvdesk.office.importing.register.carried import usual_year
from fjvdesk.office.importing.register.fields import BILLINGS, NONE, OWNER, PLAIN, earlier_years, register_fields
from fjvdesk.office.importing.register.premises_columns import PremisesColumns
from fjvdesk.office.importing.register.rows import split_door
from fjvdesk.office.importing.register.state import RegisterState, meter_row
from fjvdesk.office.importing.register.template import write_template
from fjvdesk.office.importing.work.pending import Fact
from fjvdesk.office.ledger.statements import issued_figures
from fjvdesk.office.register.paid_area import paid_m2, standing_extensions
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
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
    """As of the work date. After the plain columns come those that any row has something in."""
    state, columns = RegisterState(books), PremisesColumns(books.tariff)
    supplies = sorted(state.installations, key=lambda each: danish.sort_key(each.number))
    year, years = year or usual_year(books), earlier_years(books)
    rows = [_row(state, columns, each, year, years) for each in counted(supplies, "Samler registret", books.progress)]
    extensions = standing_extensions(books, None)
    for supply, row in zip(supplies, rows, strict=True):
        if supply.id in extensions:
            row["paid_m2"] = _trimmed(paid_m2(supply.paid_m2, extensions[supply.id]))
    filled = {key for row in rows for key, cell in row.items() if cell not in (None, "")}
    fields = [each for each in register_fields(books) if each.key in _PLAIN_KEYS or each.key in filled]
    titles = [f"{each.title} (kWh)" if each.key.startswith("use:") else each.title for each in fields]
    return write_table(path, titles, ([row.get(each.key) for each in fields] for row in rows))


def _row(state: RegisterState, columns: PremisesColumns, supply: Fact, year: int, years: range) -> dict[str, Cell]:
    day, place = state.day_for(supply), state.properties[supply.property_id]
    tenancy, ownership, meters = state.tenancy(supply), state.ownership(supply), state.meters_up(supply)
    premises = state.premises(supply, day)
    removed = [each for each in state.meters.get(supply.id, ()) if each.removed and each not in meters]
    left = [each.last_day + DAY for each in state.tenancies.get(supply.id, ()) if (each.last_day or day) < day]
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
        "more_meters": " | ".join(str(meter_row(each)) for each in (*meters[1:], *removed)),
        "remote": "nej" if meters and not any(each.remote for each in meters) else None,
        "since": tenancy.first_day if tenancy else max([supply.first_day, *left]),
        "until": supply.last_day,
        "service_pipe": supply.service_pipe,
        "paid_m2": _trimmed(supply.paid_m2),
        **columns.cells(premises),
    }
    if tenancy:
        tenant = state.customers[tenancy.customer_id]
        row |= _person(tenant, "", bool(premises.dwelling_area))
        row["billing"] = None if tenant.billing == "rates" else BILLINGS[tenant.billing]
        row |= {name: "ja" for name in _FLAGS if getattr(tenant, name)}
    if ownership:
        owner = _person(state.customers[ownership.customer_id], OWNER, True)
        if tenancy and tenancy.customer_id == ownership.customer_id:
            owner = {key: owner[key] for key in ("owner_number", "owner_name")}
        row |= owner | {"owner_since": ownership.first_day}
    if (payer := tenancy or ownership) and (billed := state.billed_earlier.get((supply.id, payer.customer_id, year))):
        row["billed"] = total(each.net + each.vat for each in billed)
    if remark := state.remarks.get((supply.id, payer.customer_id if payer else None)):
        row["remark"] = remark.text
    if split_door(parties.street_of(place.address, supply.door)) != (place.address, supply.door) and supply.door:
        row |= {"street": place.address, "door": supply.door}
    for earlier in years:
        if use := state.earlier_use.get((supply.id, earlier)):
            row |= {f"use:{earlier}": _trimmed(use.kwh), f"volume:{earlier}": _trimmed(use.volume)}
    return row


def _person(customer: Fact, prefix: str, private: bool) -> dict[str, Cell]:
    found: dict[str, Cell] = {prefix + key: getattr(customer, key) for key in _TEXTS}
    if customer.consumer != (private and not customer.cvr):
        found[prefix + "consumer"] = "ja" if customer.consumer else "nej"
    return found


def _trimmed(value: Decimal | None, decimals: int = 0) -> Decimal | None:
    """With the decimals that a display has, and more only where they hold something."""
    if value is None:
        return None
    return short if (short := rounded(value, decimals)) == value else value.normalize()


def export_readings(books: Books, path: Path, year: int | None = None) -> int:
    """A year's readings begin with that of the day before it."""
    period = books.tariff.year(year) if year else None
    first, last = (str(period.first - DAY), str(period.last)) if period else (str(date.min), str(date.max))
    meters = books.session.exec(select(StoredMeter).order_by(col(StoredMeter.number), col(StoredMeter.mounted))).all()
    estimates = bool(books.session.exec(select(func.max(StoredReading.estimated))).one())
    raw = Raw(books.session)

    def rows() -> Iterator[list[Cell]]:
        for meter in counted(meters, "Skriver aflæsninger", books.progress):
            decimals = (DECIMALS[meter.unit], DECIMALS["m3"], 0, 0)
            for held in raw.readings(meter.id, first, last, 0):
                energy, *others = (
                    None if value is None else _trimmed(Exact.loaded(value), count)
                    for value, count in zip(held[1:5], decimals, strict=True)
                )
                flag = ["ja" if held[5] else None] * estimates
                yield [meter.number, date.fromisoformat(held[0]), energy, meter.unit, *others, *flag]

    return write_table(
        path, ["Målernr", "Dato", "Energi", "Enhed", "Volumen", "E8", "E9", *["Skønnet"] * estimates], rows()
    )


def export_statements(books: Books, path: Path, year: int | None = None) -> int:
    """Those that are issued and not credited, with the figures that they were issued with."""
    sites, customers = parties.sites(books), parties.customers(books)
    rows: list[list[Cell]] = []
    for document, figures in issued_figures(books, year):
        site, customer = sites[document.installation_id or 0], customers[document.customer_id or 0]
        rows.append(
            [
                *(document.number, document.day, customer.number, site.number, customer.name, site.address),
                *(document.first_day, document.last_day),
                *(Decimal(figures[key]) if figures.get(key) else None for key in _FIGURES),
            ]
        )
    titles = ["Nummer", "Dato", "Kundenr", "Installationsnr", "Navn", "Adresse", "Fra", "Til", *_FIGURES.values()]
    return write_table(path, titles, rows)


EXPORTS = {
    "register": export_register,
    "readings": export_readings,
    "statements": export_statements,
    "template": write_template,
}
