"""Bringing an installation that is on file up to date from the register's file, without rewriting its history."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from sqlmodel import SQLModel, select

from fjvdesk.billing.pricing.premises import Premises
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
    """Updates the installations on file. All of an installation's rows are checked before any of them is kept."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self.changes = PremisesChanges(work.state, work.pending)
        self.sharing = grouped(work.state.installations, lambda installation: installation.property_id)

    def update_customer(self, row: RegisterRow) -> None:
        """Updates a customer from a row that names no installation."""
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

    def update(self, turns: list[Turn], installation: Fact) -> None:
        work = self.work
        state = work.state
        place = state.properties[installation.property_id]
        site = replace(
            _at_same_address(turns[-1].row, place, installation), meters=meters_of([turn.row for turn in turns])
        )
        if site.until not in (None, installation.last_day):
            raise Refused(
                "Udtrådt ændres ikke ved indlæsning. Registrér det på ejendommen, så opgørelsen bliver rigtig."
            )
        tenancies = [self._tenancy(turn.row, installation, is_only=len(turns) == 1) for turn in turns]
        for turn, tenancy in zip(turns, tenancies, strict=True):
            with blaming(turn.row):
                self._check(turn.row, installation, tenancy)
        refuse_any(map(Problem, self._meters_changed(site, installation)))
        self._check_address(site, place)
        meters = state.meters_up(installation)
        before = state.premises(installation, self.changes.day_for(installation))
        premises = work.premises(turns, before)
        if premises != before:
            self.changes.check(installation)
        meter_unit = meters[0].unit if meters else ""
        use = work.earlier_use(turns, meter_unit, premises)
        expected = work.expected_use(turns, meter_unit, premises)

        personal: list[str] = []
        phrases = [*self._keep_details(site, installation, place), *work.carried.keep_use(installation, use)]
        phrases += work.budgets.keep(installation, expected)
        if premises != before:
            self.changes.apply(installation, premises)
            phrases.append(
                f"{self._premises_phrase(before, premises)} fra {danish.day(self.changes.day_for(installation))}"
            )
        for turn, tenancy in zip(turns, tenancies, strict=True):
            self._keep_turn(turn.row, installation, tenancy, personal, phrases)
        phrases += work.temperatures.keep(installation, turns)
        if phrases:
            work.pending.log(f"Ændret ved indlæsning: {'; '.join(phrases)}", installation.id)
        street = street_of(place.address, installation.door)
        work.readings.collect(installation, street, premises.bbr_area, state.meters.get(installation.id, ()), turns)
        self._count(site, f"Installation {installation.number}", [*personal, *phrases])

    def _premises_phrase(self, before: Premises, after: Premises) -> str:
        if after.parts == before.parts:
            return "ejendommens oplysninger ændres"
        old = parts_text(before.parts, self.work.use_names) or "intet areal"
        new = parts_text(after.parts, self.work.use_names) or "intet areal"
        return f"{old} bliver {new}"

    def _tenancy(self, row: RegisterRow, installation: Fact, *, is_only: bool) -> Fact | None:
        """The tenancy that a row is about: the present one, unless the row dates someone who has left or is to come."""
        work = self.work
        present = work.state.tenancy(installation)
        tenancies = work.state.tenancies.get(installation.id, ())
        if row.vacant and not is_only:
            return None
        if "number" in row.customer:
            customer = work.people.find(row.customer)
            tenancies = [tenancy for tenancy in tenancies if customer and tenancy.customer_id == customer.id]
        is_dated = row.moved_out or (row.since and (not is_only or row.since > work.books.today))
        if is_dated:
            for tenancy in tenancies:
                if row.since in (None, tenancy.first_day) and row.moved_out in (None, tenancy.last_day):
                    return tenancy
        if not is_only and present not in tenancies:
            raise in_row(row, f"Installation {installation.number} har ikke den kunde på de dage. {_IS_A_MOVE}")
        return present

    def _payer(self, installation: Fact, tenant: Fact | None, owner: Fact | None) -> Fact | None:
        ownership = self.work.state.ownership(installation)
        return tenant or owner or (self.work.state.customers[ownership.customer_id] if ownership else None)

    def _check(self, row: RegisterRow, installation: Fact, tenancy: Fact | None) -> None:
        work = self.work
        tenant = work.state.customers[tenancy.customer_id] if tenancy else None
        refuse_any(map(Problem, self._moved(row, tenancy, tenant)))
        if tenant:
            work.people.check(tenant, row.customer)
        owner = work.owners.find(row, work.state.properties[installation.property_id], tenant)
        work.carried.check(
            row, installation, self._payer(installation, tenant, owner), (tenancy or installation).first_day
        )

    def _keep_turn(
        self, row: RegisterRow, installation: Fact, tenancy: Fact | None, personal: list[str], phrases: list[str]
    ) -> None:
        """Keeps one tenant's row. Its changes are added to `personal` for the customer's history, or to `phrases` for
        the installation's.
        """
        work = self.work
        place = work.state.properties[installation.property_id]
        tenant = work.state.customers[tenancy.customer_id] if tenancy else None
        if tenant:
            personal += work.people.keep(tenant, row.customer, row.record.row, True)[1]
        owner, changes = work.owners.keep(
            row, place, work.owners.found_again(row, place, tenant), tenant, installation.first_day
        )
        personal += changes
        payer = self._payer(installation, tenant, owner)
        if payer:
            phrases += work.carried.keep(row, installation, payer, (tenancy or installation).first_day)
        phrases += work.einvoices.keep(row, installation, payer)
        phrases += work.remarks.keep(row, installation, payer)

    def _keep_details(self, row: RegisterRow, installation: Fact, place: Fact) -> Iterator[str]:
        """Keeps the property's, the installation's and the meters' details, and gives a phrase for each change."""
        updates: list[tuple[type[SQLModel], Fact, Details]] = [(Property, place, row.place)]
        updates.append((Installation, installation, row.supply))
        units = {number.lstrip("0"): unit for number, unit, *_ in row.meters_up}
        for meter in self.work.state.meters_up(installation):
            unit = units.get(meter.number.lstrip("0")) or meter.unit
            remote = meter.remote if row.remote is None else row.remote
            updates.append((StoredMeter, meter, {"unit": unit, "remote": remote}))
        for model, fact, values in updates:
            for key, old in self.work.pending.change(model, fact, values).items():
                yield (
                    f"{_NAMES.get(key) or self.work.source.fields[key].title} {shown(old)} bliver {shown(values[key])}"
                )
        self.work.places.setdefault(address_key(place.address, place.postcode), place)

    def _count(self, row: RegisterRow, name: str, phrases: list[str]) -> None:
        if phrases:
            self.work.report.change(row.record.row, f"{name}: {'; '.join(phrases)}")
        else:
            self.work.report.unchanged += 1

    def _moved(self, row: RegisterRow, tenancy: Fact | None, tenant: Fact | None) -> Iterator[str]:
        """A problem if the row has another tenant or other dates than those on file."""
        is_other = "number" in row.customer and (tenant is None or self.work.people.find(row.customer) is not tenant)
        if is_other or (row.vacant and tenant) or (row.customer and not tenant):
            on_file = f"kunde {tenant.number}" if tenant else "ingen beboer"
            in_file = row.customer.get("number") or row.customer.get("name") or NONE
            yield f"Installation {row.installation} har {on_file}, men filen siger {in_file}. {_IS_A_MOVE}"
        elif tenancy and row.moved_out not in (None, tenancy.last_day):
            yield f"Fraflytning ændres ikke ved indlæsning. {_IS_A_MOVE}"
        elif tenancy and row.since not in (None, tenancy.first_day):
            yield (
                f"Indflytning står som {danish.day(tenancy.first_day)} og ændres ikke ved indlæsning. "
                "Ret filen, eller ret datoen på ejendommen."
            )

    def _meters_changed(self, row: RegisterRow, installation: Fact) -> Iterator[str]:
        """A problem for each of the row's meters that is not up, or that has been read in another unit."""
        state = self.work.state
        meters = state.meters_up(installation)
        if not meters and row.meters_up and row.until:  # supply has ended, and the row names the last meters
            meters = [meter for meter in state.meters.get(installation.id, ()) if meter.removed == row.until]
        by_number = {meter.number.lstrip("0"): meter for meter in meters}
        numbers = [meter.number for meter in by_number.values()]
        on_file = f"måler {danish.listing(numbers)}" if numbers else "ingen måler"
        in_file = row.meters_up
        if row.meters is not None and by_number and not in_file:
            in_file = [MeterRow(NONE, "")]
        for number, unit, *_ in in_file:
            meter = by_number.get(number.lstrip("0"))
            if meter is None:
                yield (
                    f"Installation {installation.number} har {on_file}, men filen siger {number}. "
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


def _at_same_address(row: RegisterRow, place: Fact, installation: Fact) -> RegisterRow:
    """The row with street and door parted as on file, if its address is the same words."""
    stated = (row.place.get("address"), row.supply.get("door", ""))
    if stated != split_door(street_of(place.address, installation.door)):
        return row
    return replace(row, place=row.place | {"address": place.address}, supply=row.supply | {"door": installation.door})
