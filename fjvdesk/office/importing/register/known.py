"""Bringing an installation that is on file up to date from the register's file, without rewriting its history."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from sqlmodel import SQLModel, select

from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.importing.register.fields import NONE
from fjvdesk.office.importing.register.groups import Turn, in_row, meters_of
from fjvdesk.office.importing.register.people import shown
from fjvdesk.office.importing.register.premises_change import PremisesChanges
from fjvdesk.office.importing.register.premises_columns import parts_text
from fjvdesk.office.importing.register.rows import Details, MeterRow, RegisterRow, address_key, split_door
from fjvdesk.office.importing.register.work import Work, blaming
from fjvdesk.office.importing.work.pending import Fact
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.metering import StoredMeter, StoredReading
from fjvdesk.store.tables.register import Installation, Property

_NAMES = {"address": "Adresse", "postcode": "Postnr", "town": "By", "bfe": "BFE", "door": "Dør", "unit": "Enhed"}
_IS_A_MOVE = "Det er en flytning. Registrér den med Flytning, så opgørelsen bliver rigtig."


class KnownInstallations:
    """All of an installation's rows are checked before any of them is kept."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self.changes = PremisesChanges(work.state, work.pending)
        self.sharing = grouped(work.state.installations, lambda installation: installation.property_id)

    def update_customer(self, row: RegisterRow) -> None:
        """From a row that names no installation."""
        work = self.work
        customer = work.people.find(row.customer)
        if customer is None:
            raise Refused(
                f"Kunde {shown(row.customer.get('number'))} findes ikke. En ny kunde kræver adresse og måler."
            )
        work.people.check(customer, row.customer)
        work.carried.check(row, None, customer, None)
        if row.remark:
            work.report.warn(
                f"Kunde {customer.number} har ingen installation at gemme bemærkningen på.", row.record.row
            )
        _, changes = work.people.keep(customer, row.customer, row.record.row, True)
        self._count(row, f"Kunde {customer.number}", [*changes, *work.carried.keep(row, None, customer, None)])

    def update(self, turns: list[Turn], known: Fact) -> None:
        work = self.work
        state = work.state
        place = state.properties[known.property_id]
        site = replace(_at_same_address(turns[-1].row, place, known), meters=meters_of([turn.row for turn in turns]))
        if site.until not in (None, known.last_day):
            raise Refused(
                "Udtrådt ændres ikke ved indlæsning. Registrér det på ejendommen, så opgørelsen bliver rigtig."
            )
        tenancies = [self._tenancy(turn.row, known, is_only=len(turns) == 1) for turn in turns]
        for turn, tenancy in zip(turns, tenancies, strict=True):
            with blaming(turn.row):
                self._check(turn.row, known, tenancy)
        refuse_any(map(Problem, self._meters_changed(site, known)))
        self._check_address(site, place)
        meters = state.meters_up(known)
        before = state.premises(known, self.changes.day_for(known))
        premises = work.premises(turns, before)
        if premises != before:
            self.changes.check(known)
        use = work.earlier_use(turns, meters[0].unit if meters else "", premises)

        personal: list[str] = []
        said = [*self._keep_details(site, known, place), *work.carried.keep_use(known, use)]
        if premises != before:
            self.changes.apply(known, premises)
            areas = f"{parts_text(before.parts) or 'intet areal'} bliver {parts_text(premises.parts) or 'intet areal'}"
            what = "ejendommens oplysninger ændres" if premises.parts == before.parts else areas
            said.append(f"{what} fra {danish.day(self.changes.day_for(known))}")
        for turn, tenancy in zip(turns, tenancies, strict=True):
            self._keep_turn(turn.row, known, tenancy, personal, said)
        said += work.temperatures.keep(known, turns)
        if said:
            work.pending.log(f"Ændret ved indlæsning: {'; '.join(said)}", known.id)
        street = street_of(place.address, known.door)
        work.readings.collect(known, street, premises.bbr_area, state.meters.get(known.id, ()), turns)
        self._count(site, f"Installation {known.number}", [*personal, *said])

    def _tenancy(self, row: RegisterRow, known: Fact, *, is_only: bool) -> Fact | None:
        """The present one, unless the row is about someone who has left or is to come."""
        work = self.work
        present = work.state.tenancy(known)
        tenancies = work.state.tenancies.get(known.id, ())
        if row.vacant and not is_only:
            return None
        if "number" in row.customer:
            customer = work.people.find(row.customer)
            tenancies = [tenancy for tenancy in tenancies if customer and tenancy.customer_id == customer.id]
        is_dated = row.moved_out or (row.since and (not is_only or row.since > work.books.today))
        for tenancy in tenancies if is_dated else ():
            if row.since in (None, tenancy.first_day) and row.moved_out in (None, tenancy.last_day):
                return tenancy
        if not is_only and present not in tenancies:
            raise in_row(row, f"Installation {known.number} har ikke den kunde på de dage. {_IS_A_MOVE}")
        return present

    def _payer(self, known: Fact, tenant: Fact | None, owner: Fact | None) -> Fact | None:
        ownership = self.work.state.ownership(known)
        return tenant or owner or (self.work.state.customers[ownership.customer_id] if ownership else None)

    def _check(self, row: RegisterRow, known: Fact, tenancy: Fact | None) -> None:
        work = self.work
        tenant = work.state.customers[tenancy.customer_id] if tenancy else None
        refuse_any(map(Problem, self._moved(row, tenancy, tenant)))
        if tenant:
            work.people.check(tenant, row.customer)
        owner = work.owners.find(row, work.state.properties[known.property_id], tenant)
        work.carried.check(row, known, self._payer(known, tenant, owner), (tenancy or known).first_day)

    def _keep_turn(
        self, row: RegisterRow, known: Fact, tenancy: Fact | None, personal: list[str], said: list[str]
    ) -> None:
        """What is `personal` is in the customer's history, and what is `said` goes into the installation's."""
        work = self.work
        place = work.state.properties[known.property_id]
        tenant = work.state.customers[tenancy.customer_id] if tenancy else None
        if tenant:
            personal += work.people.keep(tenant, row.customer, row.record.row, True)[1]
        owner, changes = work.owners.keep(
            row, place, work.owners.found_again(row, place, tenant), tenant, known.first_day
        )
        personal += changes
        payer = self._payer(known, tenant, owner)
        if payer:
            said += work.carried.keep(row, known, payer, (tenancy or known).first_day)
        said += work.remarks.keep(row, known, payer)

    def _keep_details(self, row: RegisterRow, known: Fact, place: Fact) -> Iterator[str]:
        updates: list[tuple[type[SQLModel], Fact, Details]] = [(Property, place, row.place)]
        updates.append((Installation, known, row.supply))
        units = {number.lstrip("0"): unit for number, unit, *_ in row.meters_up}
        for meter in self.work.state.meters_up(known):
            unit = units.get(meter.number.lstrip("0")) or meter.unit
            remote = meter.remote if row.remote is None else row.remote
            updates.append((StoredMeter, meter, {"unit": unit, "remote": remote}))
        for model, fact, values in updates:
            for key, old in self.work.pending.change(model, fact, values).items():
                yield (
                    f"{_NAMES.get(key) or self.work.source.fields[key].title} {shown(old)} bliver {shown(values[key])}"
                )
        self.work.places.setdefault(address_key(place.address, place.postcode), place)

    def _count(self, row: RegisterRow, name: str, said: list[str]) -> None:
        if said:
            self.work.report.change(row.record.row, f"{name}: {'; '.join(said)}")
        else:
            self.work.report.unchanged += 1

    def _moved(self, row: RegisterRow, tenancy: Fact | None, tenant: Fact | None) -> Iterator[str]:
        other = "number" in row.customer and (tenant is None or self.work.people.find(row.customer) is not tenant)
        if other or (row.vacant and tenant) or (row.customer and not tenant):
            yield (
                f"Installation {row.installation} har {f'kunde {tenant.number}' if tenant else 'ingen beboer'}, men "
                f"filen siger {row.customer.get('number') or row.customer.get('name') or NONE}. "
                f"{_IS_A_MOVE}"
            )
        elif tenancy and row.moved_out not in (None, tenancy.last_day):
            yield f"Fraflytning ændres ikke ved indlæsning. {_IS_A_MOVE}"
        elif tenancy and row.since not in (None, tenancy.first_day):
            yield (
                f"Indflytning står som {danish.day(tenancy.first_day)} og ændres ikke ved indlæsning. "
                "Ret filen, eller ret datoen på ejendommen."
            )

    def _meters_changed(self, row: RegisterRow, known: Fact) -> Iterator[str]:
        last = [each for each in self.work.state.meters.get(known.id, ()) if row.until and each.removed == row.until]
        up = {
            each.number.lstrip("0"): each
            for each in self.work.state.meters_up(known) or (last if row.meters_up else ())
        }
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
        new = address_key(row.place.get("address", place.address), row.place.get("postcode", place.postcode))
        if new != address_key(place.address, place.postcode) and (
            new in self.work.places or len(self.sharing[place.id]) > 1
        ):
            raise Refused(
                f"Installation {row.installation} ligger på {place.address}, {place.postcode} {place.town}, og "
                "adressen kan ikke ændres uden at berøre andre installationer. Ret filen, eller ret ejendommen."
            )

    @cached_property
    def _read_meters(self) -> set[int]:
        return set(self.work.books.session.exec(select(StoredReading.meter_id).distinct()))


def _at_same_address(row: RegisterRow, place: Fact, known: Fact) -> RegisterRow:
    """The same words are the same address, however they were parted into street and door on file."""
    said = (row.place.get("address"), row.supply.get("door", ""))
    if said != split_door(street_of(place.address, known.door)):
        return row
    return replace(row, place=row.place | {"address": place.address}, supply=row.supply | {"door": known.door})
