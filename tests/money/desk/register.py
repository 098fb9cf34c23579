"""Houses, readings and moves."""

from datetime import date, timedelta
from decimal import Decimal

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.problems import Refused
from fjvdesk.office.importing import flow
from fjvdesk.office.moves import move_mending, move_standing, recording
from fjvdesk.office.register import areas, create, people, readings
from tests.money.desk.desk import House
from tests.money.sentences import kroner, sentence

_FIRST_MWH = Decimal(100)
_DAY = timedelta(1)


def reading(day, mwh):
    """Every house draws 26 m³ for each MWh, at 68 °C supply and 33 °C return."""
    water = (mwh * 26).quantize(Decimal("0.01"))
    return Reading(day, mwh, water, water * 68, water * 33)


def premises(m2):
    return Premises.model_validate({"parts": [{"m2": m2}]})


@sentence("{person} lives at {house}")
def lives_at(world, person, address):
    """In 130 m², from the utility's first day, when the meter shows 100 MWh."""
    lives_in(world, person, 130, address)


@sentence("{person} lives in {number} m² at {house}")
def lives_in(world, person, m2, address):
    tenant = world.desk.customer(person)
    first_day = world.utility.first_day(world.utility.first_year)
    start = reading(first_day - _DAY, _FIRST_MWH)

    def enter(books):
        place = create.create_property(books, address, "9370", "Hals")
        installation = create.create_installation(books, place.id, premises(m2), first_day, tenant_id=tenant)
        meter = create.mount_meter(books, installation.id, f"7{installation.id:04}", "MWh", start)
        return House(installation.id, meter.id)

    world.desk.houses[address] = world.desk.run(enter)


@sentence("{person} owns {house}")
def owns(world, person, address):
    buys(world, person, address, date(2010, 1, 1))


@sentence("{person} buys {house} from {day}")
def buys(world, person, address, day):
    desk = world.desk
    desk.run(recording.change_owner, desk.house(address).installation, desk.customer(person), day)


@sentence("{person} pays monthly")
def pays_monthly(world, person):
    def edit(books, customer_id):
        details = vars(people.details_of(books, customer_id)) | {"billing": "monthly_rates"}
        people.edit_customer(books, customer_id, create.CustomerDetails(**details))

    world.desk.run(edit, world.desk.customer(person))


@sentence("{person} gets one bill for all her installations")
def gets_collected_bill(world, person):
    def edit(books, customer_id):
        details = vars(people.details_of(books, customer_id)) | {"collected_bill": True}
        people.edit_customer(books, customer_id, create.CustomerDetails(**details))

    world.desk.run(edit, world.desk.customer(person))


@sentence("{house} uses {quantity} MWh a year")
def uses(world, address, mwh):
    """For the readings that the story does not spell out."""
    world.desk.house(address).yearly_mwh = mwh


@sentence("The meter at {house} showed {quantity} MWh on {day}")
def meter_showed(world, address, mwh, day):
    """In place of any reading of that day."""
    world.desk.run(readings.record_reading, world.desk.house(address).meter, reading(day, mwh))


@sentence("Mend the reading at {house} on {day} by {quantity} MWh")
def mend_reading(world, address, day, change):
    def mend(books, house):
        known = _readings(books, house)
        if day not in known:
            raise Refused("There is no reading of that day")
        readings.record_reading(books, house.meter, reading(day, known[day] + change))

    world.desk.run(mend, world.desk.house(address))


@sentence("Read the meters")
def read_meters(world):
    """On each year's end and each move that has no reading."""
    world.desk.run(_read_missing, world, world.desk.houses.values())


@sentence("Read the meter at {house}")
def read_meter(world, address):
    world.desk.run(_read_missing, world, [world.desk.house(address)])


def _readings(books, house):
    return {known.day: known.energy for known in readings.whole_meter(books, house.meter).readings}


def _read_missing(books, world, houses):
    utility = world.utility
    year_ends = [utility.last_day(year) for year in range(utility.first_year, utility.year_of(world.today))]
    for house in houses:
        known = _readings(books, house)
        last_day = world.today
        days = set(year_ends)
        for handover in move_standing.handovers(books, house.installation):
            days.add(handover.last_day)
            if handover.ends_supply:
                last_day = min(last_day, handover.last_day)
        for day in sorted(days - known.keys()):
            if min(known) < day <= last_day:
                known[day] = _likely_mwh(known, day, house.yearly_mwh)
                readings.record_reading(books, house.meter, reading(day, known[day]))


def _likely_mwh(known, day, yearly_mwh):
    """On the line between the neighbouring readings, or at the house's own pace after the last."""
    before = max(other for other in known if other < day)
    after = min((other for other in known if other > day), default=None)
    daily = (known[after] - known[before]) / (after - before).days if after else yearly_mwh / 365
    return (known[before] + daily * (day - before).days).quantize(Decimal("0.001"))


def mwh_used(desk, address, last_day):
    """By the meter, from its first reading to its last up to that day."""
    known = desk.read(_readings, desk.house(address))
    return known[max(day for day in known if day <= last_day)] - known[min(known)]


def supplied_days(desk, address):
    """The first and the last, which is None while the supply lasts."""
    query = "SELECT first_day, last_day FROM installation WHERE id = ?"
    [days] = desk.sql(query, desk.house(address).installation)
    return [day and date.fromisoformat(day) for day in days]


@sentence("Mend the area at {house} to {number} m²")
def mend_area(world, address, m2):
    def mend(books, house):
        areas.mend_stage(books, areas.stages(books, house.installation)[0].id, premises(m2))

    world.desk.run(mend, world.desk.house(address))


@sentence("{person} moves into {house} after {day}")
def moves_in(world, person, address, day):
    """The day is the leaver's last."""
    _record_move(world, address, recording.Move(day, world.desk.customer(person)))


@sentence("{person} moves into {house} after {day}, and the leaver pays the fee")
def moves_in_with_fee(world, person, address, day):
    _record_move(world, address, recording.Move(day, world.desk.customer(person), fee="move"))


@sentence("{house} stands empty after {day}")
def stands_empty(world, address, day):
    _record_move(world, address, recording.Move(day))


def _record_move(world, address, move):
    world.desk.run(recording.record_move, world.desk.house(address).installation, move)


@sentence("{house} leaves the utility after {day}")
def leaves_utility(world, address, day):
    world.desk.run(recording.leave_utility, world.desk.house(address).installation, recording.Move(day))


@sentence("Redate the move at {house} from {day} to {day2}")
def redate_move(world, address, old, new):
    installation = world.desk.house(address).installation
    world.said = world.desk.run(move_mending.redate_move, installation, old, new, with_readings=False)


@sentence("Undo the move at {house} after {day}")
def undo_move(world, address, day):
    world.said = world.desk.run(move_mending.undo_move, world.desk.house(address).installation, day)


@sentence("Import {person} at {house}, who has been billed {amount} a conto")
def import_house(world, person, address, amount):
    """From the earlier system's list. Naming her again imports a newer list."""
    desk = world.desk
    number = desk.numbers.get(person) or desk.new_number(person)
    titles = "Kundenr;Installationsnr;Navn;Adresse;Postnr;By;Boligareal;Erhvervsareal;Målernr;Enhed;Indflytning"
    row = f"{number};9{number};{person};{address};9370;Hals;130;;8{number};MWh;01.01.2020"
    path = desk.folder / "register.csv"
    path.write_text(f"{titles};Aconto opkrævet\n{row};{kroner(amount)}\n", encoding="utf-8")
    desk.run(flow.import_table, flow.ImportRequest(path, "register"))
    [(desk.customer_ids[person],)] = desk.sql("SELECT id FROM customer WHERE number = ?", number)
    [ids] = desk.sql("SELECT installation_id, id FROM meter WHERE number = ?", f"8{number}")
    desk.houses[address] = House(*ids)
    meter_showed(world, address, _FIRST_MWH, world.utility.first_day(world.utility.first_year) - _DAY)


@sentence("Delete the reading at {house} on {day}")
def delete_reading(world, address, day):
    world.desk.run(readings.delete_reading, world.desk.house(address).meter, day)
