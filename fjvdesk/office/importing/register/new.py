"""Adding an installation from the register's file, with its meters and its tenants in turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import combinations

from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.office.importing.register.fields import NONE
from fjvdesk.office.importing.register.groups import Turn, earliest, in_row, meters_of
from fjvdesk.office.importing.register.premises_columns import parts_text
from fjvdesk.office.importing.register.rows import MeterRow, RegisterRow, address_key
from fjvdesk.office.importing.register.state import meter_row
from fjvdesk.office.importing.register.work import Work, blaming
from fjvdesk.office.importing.work.pending import Fact
from fjvdesk.office.register.create import stored_facts
from fjvdesk.office.supply.parties import street_of
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.register import Installation, Property, StoredPremises, Tenancy

_PLACE_NAMES = {"address": "Adresse", "postcode": "Postnr", "town": "By"}


class NewInstallations:
    """Adds the installations that are not on file. All of an installation's rows are checked before any of them is
    kept.
    """

    def __init__(self, work: Work) -> None:
        self.work = work
        self._placings: dict[str, list[tuple[MeterRow, str]]] = {}  # by meter number, with the installation's
        for installation in work.state.installations:
            for meter in work.state.meters.get(installation.id, ()):
                self._placings.setdefault(meter.number.lstrip("0"), []).append((meter_row(meter), installation.number))

    def add(self, turns: list[Turn]) -> None:
        work = self.work
        turns, bygone = self._without_bygone(turns)
        turns = self._completed(turns)
        site = self._site(turns)
        refuse_any(map(Problem, self._lacking(site)))
        premises = work.premises(turns, None)
        place = work.places.get(address_key(site.place["address"], site.place["postcode"]))
        for turn in turns:
            with blaming(turn.row):
                self._check(turn.row, place)
        meter_unit = site.meters[0].unit if site.meters else ""
        use = work.earlier_use(turns, meter_unit, premises)
        expected = work.expected_use(turns, meter_unit, premises)

        place = self._kept_place(site, place)
        since = site.since or date.min
        installation = work.pending.add(
            Installation,
            number=site.installation,
            property_id=place.id,
            first_day=since,
            last_day=site.until,
            **site.supply,
        )
        work.pending.add(StoredPremises, installation_id=installation.id, first_day=since, facts=stored_facts(premises))
        meters = [self._kept_meter(meter, site, installation) for meter in site.meters or ()]
        street = street_of(place.address, installation.door)
        phrases = [street, parts_text(premises.parts, work.use_names) or "intet areal"]
        if len(site.meters_up) > 1:
            phrases.append(f"målerne {danish.listing([meter.number for meter in site.meters_up])}")
        for turn in turns:
            phrases += self._kept_turn(turn.row, site, installation, place, premises)
        if site.until:
            phrases.append(f"udtrådt {danish.day(site.until)}")
        phrases += work.carried.keep_use(installation, use)
        phrases += work.budgets.keep(installation, expected)
        phrases += work.temperatures.keep(installation, turns)
        work.readings.collect(installation, street, premises.bbr_area, meters, turns)
        for row in bygone:
            work.report.tally.pass_over(
                row.record.row, f"{row.customer.get('name', 'Kunden')} er flyttet før den første dag."
            )
        work.report.add(site.record.row, f"Installation {installation.number}: {', '.join(phrases)}")
        work.pending.log(
            f"Installation {installation.number} indlæst, leveret fra {danish.day(since)}", installation.id
        )
        for doubt in self._doubts(site, turns, premises, place):
            work.report.warn(f"Installation {installation.number} {doubt}", site.record.row)

    def _without_bygone(self, turns: list[Turn]) -> tuple[list[Turn], list[RegisterRow]]:
        """Drops the tenants who left before the file's first day and have no amounts, and also gives their rows."""
        bygone: list[RegisterRow] = []
        while len(turns) > 1 and turns[0].rows[0].since is None and turns[0].row.moved_out:
            leaver = turns[0].row
            first_day = self.work.gaps.first_day()
            if first_day is None or turns[0].days.last >= first_day or leaver.opening or any(leaver.billed.values()):
                break
            bygone += turns[0].rows
            newcomer = turns[1]
            turns = [replace(newcomer, row=replace(newcomer.row, since=newcomer.rows[0].since)), *turns[2:]]
        return turns, bygone

    def _completed(self, turns: list[Turn]) -> list[Turn]:
        """The turns with what the list lacks filled in: customer numbers, and the first day that the user has given."""
        completed = []
        for turn in turns:
            row = turn.row
            if not row.record.source.has("number") and row.customer:
                # One number serves for both, and a later tenant gets the next free customer number.
                number = row.installation if turn is turns[-1] else self.work.people.next_number()
                row = replace(row, customer={"number": self.work.people.free_number(number), **row.customer})
            if row.since is None:
                row = replace(row, since=self.work.gaps.first_day())
            if row.since and row.moved_out and row.moved_out < row.since:
                raise in_row(
                    row,
                    f"Kunden er flyttet før den første dag, {danish.day(row.since)}. Slet rækken, "
                    "eller vælg en tidligere dag.",
                )
            completed.append(replace(turn, row=row))
        return completed

    def _site(self, turns: list[Turn]) -> RegisterRow:
        """The first tenant's row, with what any row says about the installation itself."""
        site = turns[0].row
        for turn in turns[1:]:
            site = replace(
                site,
                place=turn.row.place | site.place,
                supply=turn.row.supply | site.supply,
                until=turn.row.until or site.until,
            )
        meters = meters_of([turn.row for turn in turns])
        if meters:
            meters = [meter._replace(unit=meter.unit or self.work.gaps.unit()) for meter in meters]
        place = site.place
        if "address" in place and not {"postcode", "town"} <= place.keys():
            town = self.work.gaps.town()
            if all(place.get(key, value).casefold() == value.casefold() for key, value in town.items()):
                place = town | place
        return replace(site, meters=meters, place=place)

    def _lacking(self, site: RegisterRow) -> Iterator[str]:
        """A problem for each thing that a new installation cannot do without, and for a meter that is another's."""
        yield from (f"{name} mangler. Udfyld det." for key, name in _PLACE_NAMES.items() if key not in site.place)
        if site.since is None:
            yield "Indflytning mangler. Skriv den første dag, som kunden skal betale for."
        elif site.until and site.until < site.since:
            yield "Udtrådt ligger før Indflytning. Ret datoerne."
        if site.meters is None:
            yield f"Målernr mangler. Udfyld det, eller skriv {NONE}, hvis der ikke sidder en måler."
        for meter in site.meters or ():
            if not meter.unit:
                yield "Enhed mangler. Skriv målerens enhed: kWh, MWh eller GJ."
            for other, installation in self._placings.get(meter.number.lstrip("0"), ()):
                if meter._replace(removed=meter.removed or site.until).overlaps(other):
                    yield f"Måler {meter.number} hører til installation {installation}. Ret målernummeret."

    def _check(self, row: RegisterRow, place: Fact | None) -> None:
        work = self.work
        if not row.vacant and "number" not in row.customer:
            raise Refused(f"Kundenr mangler. Udfyld det, eller skriv {NONE}, hvis ingen bor der.")
        if row.until and row.since and row.until < row.since:
            raise Refused("Udtrådt ligger før Indflytning. Ret datoerne.")
        tenant = work.people.find(row.customer) if row.customer else None
        if row.customer:
            work.people.check(tenant, row.customer)
        owner = work.owners.find(row, place, tenant)
        work.carried.check(row, None, owner if row.vacant else tenant, row.since)

    def _kept_place(self, site: RegisterRow, place: Fact | None) -> Fact:
        work = self.work
        if place is None:
            place = work.pending.add(Property, **site.place)
            work.places[address_key(place.address, place.postcode)] = place
        elif "bfe" in site.place and place.bfe not in ("", site.place["bfe"]):
            work.report.warn(f"{place.address} har allerede BFE {place.bfe}, som beholdes.", site.record.row)
        else:
            work.pending.change(Property, place, {"bfe": site.place.get("bfe", place.bfe)})
        return place

    def _kept_meter(self, meter: MeterRow, site: RegisterRow, installation: Fact) -> Fact:
        meter = meter._replace(removed=meter.removed or site.until)
        self._placings.setdefault(meter.number.lstrip("0"), []).append((meter, installation.number))
        remote = site.remote is not False
        return self.work.pending.add(StoredMeter, **meter._asdict(), installation_id=installation.id, remote=remote)

    def _kept_turn(
        self, row: RegisterRow, site: RegisterRow, installation: Fact, place: Fact, premises: Premises
    ) -> Iterator[str]:
        work = self.work
        since = row.since or date.min
        tenant = work.people.find(row.customer) if row.customer else None
        if row.customer:
            tenant, changes = work.people.keep(tenant, row.customer, row.record.row, bool(premises.dwelling_area))
            last_day = earliest(row.moved_out, site.until)
            work.pending.add(
                Tenancy, installation_id=installation.id, customer_id=tenant.id, first_day=since, last_day=last_day
            )
            until = f" til {danish.day(row.moved_out)}" if row.moved_out else ""
            yield f"{tenant.name} fra {danish.day(since)}{until}"
            yield from changes
        owner, changes = work.owners.keep(
            row, place, work.owners.found_again(row, place, tenant), tenant, installation.first_day
        )
        yield from changes
        payer = tenant or owner
        if payer:
            yield from work.carried.keep(row, installation, payer, since)
        yield from work.einvoices.keep(row, installation, payer)
        yield from work.remarks.keep(row, installation, payer)

    def _doubts(self, site: RegisterRow, turns: list[Turn], premises: Premises, place: Fact) -> Iterator[str]:
        """Warnings about an installation that has been added. Each continues »Installation 12 …«."""
        work = self.work
        has_owner = place.id in work.state.ownerships
        latest = turns[-1]
        if not premises.parts:
            yield "har intet areal. Udfyld det under Arealer."
        if not site.meters_up and not site.until:
            yield "har ingen måler."
        if len(site.meters_up) > _meters_named(site):
            advice = "tilføj kolonnerne Måler opsat og Måler nedtaget"
            if work.source.has("remark"):
                advice += ", eller skriv fx »måler skiftet 15.05.2026« i bemærkningen"
            yield f"får flere målere på samme tid. Er den ene skiftet ud, så {advice}."
        elif len(site.meters or ()) > _meters_named(site):
            yield from _doubts_about_overlaps(site.meters or ())
        if not latest.row.customer and not has_owner:
            yield "har hverken beboer eller ejer."
        yield from self._doubts_about_turns(site, turns, has_owner=has_owner)
        if site.since and site.since > work.books.today:
            yield f"leveres først fra {danish.day(site.since)}."

    def _doubts_about_turns(self, site: RegisterRow, turns: list[Turn], *, has_owner: bool) -> Iterator[str]:
        for turn, following in zip(turns, [*turns[1:], None], strict=True):
            row = turn.row
            next_day = following.days.first if following else (site.until or date.max - DAY) + DAY
            if row.moved_out and row.moved_out + DAY < next_day and not has_owner:
                yield f"har hverken beboer eller ejer fra {danish.day(row.moved_out + DAY)}."
            if "?" in row.customer.get("name", "") + row.owner.get("name", "") + site.place["address"]:
                yield "har et »?« i navnet eller adressen. Et bogstav kan være gået tabt, da filen blev gemt."
            if self.work.carried.lacks_billed(row, turn.days):
                yield "har intet i Aconto opkrævet, så opgørelsen trækker ikke noget fra."


def _doubts_about_overlaps(meters: Sequence[MeterRow]) -> Iterator[str]:
    """A meter that was taken down after the next was put up is more likely a wrong date than a second meter."""
    for one, other in combinations(meters, 2):
        if (one.removed or other.removed) and one.overlaps(other):
            yield (
                f"får måler {one.number} og {other.number} på samme tid, så begge afregnes. "
                "Afløste den ene den anden, så giv Måler nedtaget og Måler opsat samme dato."
            )


def _meters_named(row: RegisterRow) -> int:
    """How many meters the row's own cells name."""
    more_meters = row.record.text("more_meters")
    return 1 + len(more_meters.split("|")) if more_meters else 1
