"""Importing the register: new installations are added, and known ones brought up to date without rewriting history."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property

from sqlmodel import SQLModel, select

from fjvdesk.billing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.exchange.source import Record, Source, cell_text
from fjvdesk.office.importing.job import Job, Kind
from fjvdesk.office.importing.numbering import ByNumber
from fjvdesk.office.importing.pending import Fact, Pending
from fjvdesk.office.importing.premises_change import PremisesChanges
from fjvdesk.office.importing.premises_columns import PremisesColumns, parts_text
from fjvdesk.office.importing.register_carried import Carried
from fjvdesk.office.importing.register_fields import NONE, register_fields
from fjvdesk.office.importing.register_owners import Owners
from fjvdesk.office.importing.register_people import People, shown
from fjvdesk.office.importing.register_rows import Details, MeterRow, RegisterRow, read_row
from fjvdesk.office.importing.register_state import RegisterState, meter_row
from fjvdesk.office.parties import street_of
from fjvdesk.office.register.create import stored_facts
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.store.tables.register import Installation, Property, StoredPremises, Tenancy

MAX_ROWS = 200_000
_FOR_NEW = ("number", "name", "street", "meter", "unit", "since")
_NAMES = {"address": "Adresse", "postcode": "Postnr", "town": "By", "bfe": "BFE", "door": "Dør", "unit": "Enhed"}


def _take(job: Job, source: Source) -> None:
    if source.table.length > MAX_ROWS:
        message = f"Et register kan højst have {danish.number(MAX_ROWS)} rækker. Er det den rigtige fil?"
        raise Refused(Problem(message, source.table.name))
    # Without installations, a file can still bring customers' details and opening balances.
    if not source.has("number") or any(map(source.has, ("street", "meter", "dwelling", "billed"))):
        source.require(["installation"])
    importer = _Importer(job, source)
    for record in source.records():
        try:
            importer.take(record)
        except Refused as refused:
            if refused.problems[0].field == "columns":
                raise
            job.report.reject(record.row, refused)
    importer.pending.store()
    importer.carried.post_openings()


REGISTER = Kind("register", "Register", register_fields, _take)


def _spelt_out(source: Source, *keys: str) -> set[str]:
    return {cell_text(cell) for key in keys if source.has(key) for cell in source.column(key, whole=True)}


def _address_key(address: str, postcode: str) -> tuple[str, str]:
    return address.casefold().replace(" ", ""), postcode


class _Importer:
    """Each row is checked in full before any of it is kept."""

    def __init__(self, job: Job, source: Source) -> None:
        self.report, self.source, self.books = job.report, source, job.books
        self.state, self.pending = state, pending = RegisterState(job.books), Pending(job)
        self.people = People(state, pending, source.fields, _spelt_out(source, "number", "owner_number"))
        self.carried, self.changes = Carried(state, pending, source), PremisesChanges(state, pending)
        self.owners = Owners(state, pending, self.people)
        self.columns = PremisesColumns(job.books.tariff)
        self.installations = ByNumber((each.number, each) for each in state.installations)
        self.in_file = _spelt_out(source, "installation")
        self.places = {_address_key(each.address, each.postcode): each for each in state.properties.values()}
        self.sharing = grouped(state.installations, lambda each: each.property_id)
        self.placings: dict[str, list[tuple[MeterRow, str]]] = {}  # by meter number, with the installation's
        for each in state.installations:
            for meter in state.meters.get(each.id, ()):
                self.placings.setdefault(meter.number.lstrip("0"), []).append((meter_row(meter), each.number))
        self.seen: dict[str, int] = {}

    def take(self, record: Record) -> None:
        row = read_row(record)
        if not self.source.has("installation"):
            return self._customer_only(row)
        if not row.installation:
            raise Refused("Installationsnr mangler. Udfyld det, eller slet rækken.")
        known = self.installations.find(row.installation, self.in_file)
        if (first := self.seen.setdefault(known.number if known else row.installation, record.row)) != record.row:
            raise Refused(
                f"Installation {row.installation} står også i række {first}. Slet den ene, eller ret nummeret."
            )
        return self._update(row, known) if known else self._add(row)

    def _customer_only(self, row: RegisterRow) -> None:
        if "number" not in row.customer or (known := self.people.find(row.customer)) is None:
            raise Refused(f"Kunde {shown(row.customer.get('number'))} findes ikke. En ny kunde kræver Installationsnr.")
        self.people.check(known, row.customer)
        self.carried.check(row, None, known, None)
        _, changes = self.people.keep(known, row.customer, row.record.row, True)
        self._count(row, f"Kunde {known.number}", [*changes, *self.carried.keep(row, None, known, None)])

    def _add(self, row: RegisterRow) -> None:
        self.source.require([*_FOR_NEW, *([] if any(map(self.source.has, ("business", "parts"))) else ["dwelling"])])
        refuse_any(map(Problem, self._lacking(row)))
        premises, since = self.columns.read(row.record, None), row.since or date.min
        place = self.places.get(_address_key(row.place["address"], row.place["postcode"]))
        tenant = self.people.find(row.customer) if row.customer else None
        if row.customer:
            self.people.check(tenant, row.customer)
        owner = self.owners.find(row, place, tenant)
        self.carried.check(row, None, owner if row.vacant else tenant, since)
        use = self.carried.earlier_use(row.record, row.meters[0].unit if row.meters else "")

        if place is None:
            place = self.places[_address_key(row.place["address"], row.place["postcode"])] = self.pending.add(
                Property, **row.place
            )
        elif "bfe" in row.place and place.bfe not in ("", row.place["bfe"]):
            self.report.warn(f"{place.address} har allerede BFE {place.bfe}, som beholdes.", row.record.row)
        else:
            self.pending.change(Property, place, {"bfe": row.place.get("bfe", place.bfe)})
        new = self.pending.add(
            Installation,
            number=row.installation,
            property_id=place.id,
            first_day=since,
            last_day=row.until,
            **row.supply,
        )
        self.pending.add(StoredPremises, installation_id=new.id, first_day=since, facts=stored_facts(premises))
        for listed in row.meters or ():
            meter = listed._replace(removed=listed.removed or row.until)
            self.pending.add(StoredMeter, **meter._asdict(), installation_id=new.id, remote=row.remote is not False)
            self.placings.setdefault(meter.number.lstrip("0"), []).append((meter, new.number))
        said = [street_of(place.address, new.door), parts_text(premises.parts) or "intet areal"]
        if row.customer:
            tenant, changes = self.people.keep(tenant, row.customer, row.record.row, bool(premises.dwelling_area))
            self.pending.add(
                Tenancy, installation_id=new.id, customer_id=tenant.id, first_day=since, last_day=row.until
            )
            said += [f"{tenant.name} fra {danish.day(since)}", *changes]
        if row.until:
            said.append(f"udtrådt {danish.day(row.until)}")
        owner, changes = self.owners.keep(row, place, owner, tenant, since)
        if payer := tenant or owner:
            changes += self.carried.keep(row, new, payer, since)
        said += [*changes, *self.carried.keep_use(new, use)]
        self.report.add(row.record.row, f"Installation {new.number}: {', '.join(said)}")
        self.pending.log(f"Installation {new.number} indlæst, leveret fra {danish.day(since)}", new.id)
        for doubt in self._doubts(row, premises, since, payer):
            self.report.warn(f"Installation {new.number} {doubt}", row.record.row)

    def _lacking(self, row: RegisterRow) -> Iterator[str]:
        """What a new installation cannot do without."""
        if not row.vacant and "number" not in row.customer:
            yield f"Kundenr mangler. Udfyld det, eller skriv {NONE}, hvis ingen bor der."
        yield from (
            f"{_NAMES[key]} mangler. Udfyld det." for key in ("address", "postcode", "town") if key not in row.place
        )
        if row.since is None:
            yield "Indflytning mangler. Skriv den første dag, som kunden skal betale for."
        elif row.until and row.until < row.since:
            yield "Udtrådt ligger før Indflytning. Ret datoerne."
        if row.meters is None:
            yield f"Målernr mangler. Udfyld det, eller skriv {NONE}, hvis der ikke sidder en måler."
        for meter in row.meters or ():
            if not meter.unit:
                yield "Enhed mangler. Skriv målerens enhed: kWh, MWh eller GJ."
            for other, installation in self.placings.get(meter.number.lstrip("0"), ()):
                if meter._replace(removed=meter.removed or row.until).overlaps(other):
                    yield f"Måler {meter.number} hører til installation {installation}. Ret målernummeret."

    def _doubts(self, row: RegisterRow, premises: Premises, since: date, payer: Fact | None) -> Iterator[str]:
        if not premises.parts:
            yield "har intet areal. Udfyld det under Arealer."
        if not row.meters_up and not row.until:
            yield "har ingen måler."
        if payer is None:
            yield "har hverken beboer eller ejer."
        elif "?" in payer.name + row.place["address"]:
            yield "har et »?« i navnet eller adressen. Et bogstav kan være gået tabt, da filen blev gemt."
        if row.billed is None and self.carried.expected and since <= self.carried.period.last:
            yield "har intet i Aconto opkrævet, så opgørelsen trækker ikke noget fra."
        if since > self.books.today:
            yield f"leveres først fra {danish.day(since)}."

    def _update(self, row: RegisterRow, known: Fact) -> None:
        if row.until not in (None, known.last_day):
            raise Refused(
                "Udtrådt ændres ikke ved indlæsning. Registrér det på ejendommen, så opgørelsen bliver rigtig."
            )
        state, place = self.state, self.state.properties[known.property_id]
        tenancy = state.tenancy(known)
        tenant = state.customers[tenancy.customer_id] if tenancy else None
        refuse_any(map(Problem, [*self._moved(row, tenancy, tenant), *self._meters_changed(row, known)]))
        self._check_address(row, place)
        if tenant:
            self.people.check(tenant, row.customer)
        owner, meters = self.owners.find(row, place, tenant), state.meters_up(known)
        since = tenancy.first_day if tenancy else known.first_day
        ownership = state.ownership(known)
        payer = tenant or owner or (state.customers[ownership.customer_id] if ownership else None)
        self.carried.check(row, known, payer, since)
        use = self.carried.earlier_use(row.record, meters[0].unit if meters else "")
        before = state.premises(known, self.changes.day_for(known))
        if (premises := self.columns.read(row.record, before)) != before:
            self.changes.check(known)

        personal = self.people.keep(tenant, row.customer, row.record.row, True)[1] if tenant else []
        owner, changes = self.owners.keep(row, place, owner, tenant, known.first_day)
        said = [*self._keep_details(row, known, place), *self.carried.keep_use(known, use)]
        if premises != before:
            self.changes.apply(known, premises)
            areas = f"{parts_text(before.parts) or 'intet areal'} bliver {parts_text(premises.parts) or 'intet areal'}"
            what = "ejendommens oplysninger ændres" if premises.parts == before.parts else areas
            said.append(f"{what} fra {danish.day(self.changes.day_for(known))}")
        if payer := payer or owner:
            said += self.carried.keep(row, known, payer, since)
        if said:
            self.pending.log(f"Ændret ved indlæsning: {'; '.join(said)}", known.id)
        self._count(row, f"Installation {known.number}", [*personal, *changes, *said])

    def _keep_details(self, row: RegisterRow, known: Fact, place: Fact) -> Iterator[str]:
        updates: list[tuple[type[SQLModel], Fact, Details]] = [(Property, place, row.place)]
        updates.append((Installation, known, row.supply))
        units = {number.lstrip("0"): unit for number, unit, *_ in row.meters_up}
        for meter in self.state.meters_up(known):
            unit = units.get(meter.number.lstrip("0")) or meter.unit
            remote = meter.remote if row.remote is None else row.remote
            updates.append((StoredMeter, meter, {"unit": unit, "remote": remote}))
        for model, fact, values in updates:
            for key, old in self.pending.change(model, fact, values).items():
                yield f"{_NAMES.get(key) or self.source.fields[key].title} {shown(old)} bliver {shown(values[key])}"
        self.places.setdefault(_address_key(place.address, place.postcode), place)

    def _count(self, row: RegisterRow, name: str, said: list[str]) -> None:
        if said:
            self.report.change(row.record.row, f"{name}: {'; '.join(said)}")
        else:
            self.report.unchanged += 1

    def _moved(self, row: RegisterRow, tenancy: Fact | None, tenant: Fact | None) -> Iterator[str]:
        other = "number" in row.customer and (tenant is None or self.people.find(row.customer) is not tenant)
        if other or (row.vacant and tenant) or (row.customer and not tenant):
            yield (
                f"Installation {row.installation} har {f'kunde {tenant.number}' if tenant else 'ingen beboer'}, men "
                f"filen siger {row.customer.get('number') or row.customer.get('name') or NONE}. "
                "Det er en flytning. Registrér den med Flytning, så opgørelsen bliver rigtig."
            )
        elif tenancy and row.since not in (None, tenancy.first_day):
            yield (
                f"Indflytning står som {danish.day(tenancy.first_day)} og ændres ikke ved indlæsning. "
                "Ret filen, eller ret datoen på ejendommen."
            )

    def _meters_changed(self, row: RegisterRow, known: Fact) -> Iterator[str]:
        last = [each for each in self.state.meters.get(known.id, ()) if row.until and each.removed == row.until]
        up = {each.number.lstrip("0"): each for each in self.state.meters_up(known) or (last if row.meters_up else ())}
        held = f"måler {danish.listing([each.number for each in up.values()])}" if up else "ingen måler"
        none = row.meters is not None and up and not row.meters_up
        for number, unit, *_ in [MeterRow(NONE, "")] if none else row.meters_up:
            if (meter := up.get(number.lstrip("0"))) is None:
                yield (
                    f"Installation {known.number} har {held}, men filen siger {number}. "
                    "Det er et målerskift. Registrér det med Målerskift, så aflæsningerne kommer med."
                )
            elif unit not in ("", meter.unit) and meter.id in self._read_meters:
                yield f"Måler {number} er aflæst i {meter.unit}, så enheden kan ikke ændres til {unit}. Ret filen."

    def _check_address(self, row: RegisterRow, place: Fact) -> None:
        new = _address_key(row.place.get("address", place.address), row.place.get("postcode", place.postcode))
        if new != _address_key(place.address, place.postcode) and (
            new in self.places or len(self.sharing[place.id]) > 1
        ):
            raise Refused(
                f"Installation {row.installation} ligger på {place.address}, {place.postcode} {place.town}, og "
                "adressen kan ikke ændres uden at berøre andre installationer. Ret filen, eller ret ejendommen."
            )

    @cached_property
    def _read_meters(self) -> set[int]:
        return set(self.books.session.exec(select(StoredReading.meter_id).distinct()))
