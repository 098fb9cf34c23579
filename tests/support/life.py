"""Lives two heating years with a few houses, by the office's own operations, and keeps its own tally of the truth."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.lines import fee_line
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core.periods import DAY, Period
from fjvdesk.office.aconto import rates
from fjvdesk.office.ledger import accounts, documents, invoices, statements
from fjvdesk.office.moves import recording
from fjvdesk.office.register import areas, create, estimates, meters, readings
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.fees import payer_on
from fjvdesk.office.yearend import corrections, review, summary
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.register import Customer, OwnerLiability
from tests.support.town import add_house

PER_KWH = {"kWh": Decimal(1), "MWh": Decimal("0.001"), "GJ": Decimal("0.0036")}
EVENTS = (
    *("read", "move", "vacate", "late_move", "sell", "owner_pays", "extend", "fee"),
    *("change_meter", "add_meter", "remove_meter", "take_down", "put_up", "fail", "misread"),
)


@dataclass
class Dial:
    id: int
    unit: str
    kwh: dict  # the running total at each day's end
    size: int = 0  # where the display begins again, in kWh

    def reading(self, day, less=0):
        total = self.kwh[day] - less
        water = Decimal(total) / 25
        return Reading(
            day, (total % self.size if self.size else total) * PER_KWH[self.unit], water, water * 62, water * 40
        )


@dataclass
class Day:
    kwh: int
    payer: int
    m2: int
    yearly_payer: int | None = None
    resting: bool = False  # no meter is up, and not because of arrears


@dataclass
class House:
    ids: object
    owner: int
    tenant: int | None
    dials: list
    quiet_since: date  # no late move may reach back before this
    m2: int = 130
    days: dict = field(default_factory=dict)
    fees: int = 0
    stuck: bool = False
    shut_off: bool = False
    gone: bool = False
    careless: bool = False
    mistakes: list = field(default_factory=list)


class Life:
    def __init__(self, office, year):
        self.office, self.year, self.houses, self.serial = office, year, [], 0
        self.today = office.work_date = date(year - 1, 12, 31)
        self.end = date(year + 1, 12, 31)
        self.dues = {due: (each, at) for each in (year, year + 1) for at, due in enumerate(self._dues(each), 1)}

    def _dues(self, year):
        return self.office.read(lambda books: books.tariff.due_dates(year))

    def add_house(self, *, billing="rates", rolls_over=False):
        run = self.office.run
        ids = run(add_house, "Første Beboer", f"Havnegade {len(self.houses) + 1}", unit="kWh", since=self.today + DAY)
        owner = run(create.create_customer, CustomerDetails("Ejer")).id
        run(create.set_owner, ids.property, owner, date(2000, 1, 1))
        run(lambda books: setattr(books.get(Customer, ids.customer), "billing", billing))
        dial = Dial(ids.meter, "kWh", {self.today: 95_000}, 100_000 * rolls_over)
        self.houses.append(House(ids, owner, ids.customer, [dial], self.today))
        self.read(self.houses[-1])
        return self.houses[-1]

    def live_until(self, last):
        while self.today < last:
            self.today = self.office.work_date = self.today + DAY
            for house in self.houses:
                if not house.gone and self.today <= self.end:
                    self._use_heat(house)
            if self.today in self.dues:
                self.office.run(rates.issue_rate, *self.dues[self.today])
            if (self.today.month, self.today.day) == (1, 15) and self.today.year > self.year:
                self._settle(self.today.year - 1)

    def _use_heat(self, house):
        each = 0 if house.stuck else 25 * (1 + abs(self.today.month - 7) // 2)
        for dial in house.dials:
            before = dial.kwh[self.today - DAY]
            dial.kwh[self.today] = before + each
            if dial.size and before < dial.size <= before + each:
                self.office.run(readings.record_reading, dial.id, dial.reading(self.today), rolled=True)
        house.days[self.today] = Day(each * len(house.dials), house.tenant or house.owner, house.m2)
        house.days[self.today].resting = not house.dials and not house.shut_off
        if (self.today.month, self.today.day) != (12, 31):
            return
        for dial in house.dials:
            wrong = house.careless and each and not dial.size
            self.office.run(readings.record_reading, dial.id, dial.reading(self.today, 25 if wrong else 0))
            house.mistakes += [(dial, self.today)] * bool(wrong)

    def _settle(self, year):
        self.office.run(issue_statements, year)
        for house in self.houses:
            for dial, day in house.mistakes:
                self.office.run(readings.record_reading, dial.id, dial.reading(day))
            if house.mistakes:
                self.office.run(corrections.correct, [house.ids.installation], "Fejlaflæst")
            house.mistakes = []

    def read(self, house, day=None):
        for dial in house.dials:
            self.office.run(readings.record_reading, dial.id, dial.reading(day or self.today))

    def misread(self, house):
        house.careless = True

    def move(self, house, day=None, newcomer=True):
        day, key = day or self.today, house.ids.installation
        read = {dial.id: dial.reading(day) for dial in house.dials}
        who = CustomerDetails("Ny Beboer") if newcomer else None
        self.office.run(recording.record_move, key, recording.Move(day, who, read, "move"))
        house.tenant = self.office.read(payer_on, key, day + DAY) if newcomer else None
        for later in (each for each in house.days if each > day):
            house.days[later].payer = house.tenant or house.owner
        house.quiet_since = self.today
        self.office.run(corrections.correct, [key], "Flytning")
        self.office.run(issue_statements, day.year, [key], through=day)

    def vacate(self, house):
        if house.tenant:
            self.move(house, newcomer=False)

    def late_move(self, house):
        self.move(house, min(self.today, max(house.quiet_since + DAY, self.today - timedelta(150))))

    def sell(self, house):
        self.read(house)
        house.owner = self.office.run(create.create_customer, CustomerDetails("Ny Ejer")).id
        self.office.run(recording.change_owner, house.ids.installation, house.owner, self.today + DAY)
        house.quiet_since = self.today

    def owner_pays(self, house):
        days = Period(self.today + DAY, self.today + timedelta(10))
        row = OwnerLiability(
            installation_id=house.ids.installation, share="fixed", first_day=days.first, last_day=days.last
        )
        self.office.run(lambda books: books.add(row))
        self.live_until(days.last)
        for day in filter(days.__contains__, house.days):
            house.days[day].yearly_payer = house.owner
        house.quiet_since = self.today

    def extend(self, house):
        house.m2 += 20
        premises = Premises.model_validate({"parts": [{"m2": house.m2}]})
        self.office.run(areas.change_premises, house.ids.installation, premises, self.today + DAY)

    def fee(self, house):
        line = self.office.read(lambda books: fee_line(books.tariff.on(self.today), "reopening"))
        self.office.run(invoices.charge_later, house.days[self.today].payer, house.ids.installation, line, self.today)
        house.fees += 1
        house.quiet_since = self.today

    def _new_dial(self, house, mount):
        self.serial += 1
        dial = Dial(0, list(PER_KWH)[self.serial % 3], {self.today: 250})
        dial.id = mount(f"ny{self.serial}", dial.unit, dial.reading(self.today)).id
        house.dials.append(dial)
        house.quiet_since = self.today

    def change_meter(self, house):
        if house.dials:
            old = house.dials.pop(0)
            self._new_dial(
                house, lambda *new: self.office.run(meters.change_meter, old.id, old.reading(self.today), *new)
            )

    def add_meter(self, house):
        self._new_dial(house, lambda *new: self.office.run(meters.put_up, house.ids.installation, *new))

    def put_up(self, house):
        if not house.dials:
            self.add_meter(house)

    def remove_meter(self, house, reason="removed"):
        if house.dials:
            old = house.dials.pop()
            self.office.run(meters.take_down, old.id, old.reading(self.today), reason)
            house.shut_off = reason == "arrears"
            house.quiet_since = self.today

    def take_down(self, house):
        if len(house.dials) == 1:
            self.remove_meter(house, "arrears")

    def fail(self, house):
        """The meter stands still for ten days, which are estimated, and is then changed."""
        if len(house.dials) != 1:
            return
        self.read(house)
        days, house.stuck = Period(self.today + DAY, self.today + timedelta(10)), True
        self.live_until(days.last)
        proposal = self.office.read(estimates.propose_use, house.ids.installation, days, house.dials[0].id)
        self.office.run(estimates.record_proposal, proposal, "Måleren stod stille")
        house.days[days.last].kwh, house.stuck = int(proposal.kwh), False
        self.change_meter(house)

    def leave(self, house):
        read = {dial.id: dial.reading(self.today) for dial in house.dials}
        self.office.run(recording.leave_utility, house.ids.installation, recording.Move(self.today, readings=read))
        house.gone = True

    def finish(self):
        """Settles what is left, and proves that everything is billed exactly once and to the right customer."""
        self.live_until(self.end + timedelta(15))
        for year in (self.year, self.year + 1):
            self.office.run(issue_statements, year)
            left = [row for row in self.office.read(review.review_year, year).rows if row.state != "issued"]
            assert [(str(row.period), row.reason) for row in left] == []
        self.office.read(self._check)

    def _check(self, books):
        rows = statements.issued_statements(books, None)
        letters = dict(
            zip((row.number for row in rows), documents.load_all(books, [row.number for row in rows]), strict=True)
        )
        sheet = books.tariff.sheets[0]
        heat = next(each for each in sheet.usage if each.per in PER_KWH)
        for house in self.houses:
            own = [row for row in rows if row.installation_id == house.ids.installation]
            lines = [(row.customer_id, line) for row in own for line in letters[row.number].lines]
            billed, used = Counter(), Counter()
            for customer, line in lines:
                billed[customer] += line.quantity / PER_KWH[heat.per] if line.charge == heat.id else 0
            for day in house.days.values():
                used[day.payer] += day.kwh
            assert +billed == +used
            assert sum(line.charge == "reopening" for _, line in lines) == house.fees
            _check_days(house, [pair for pair in lines if pair[1].group == "yearly"], sheet)
        self._check_money(books, letters.values())
        assert [each.numbers for each in corrections.differences(books)] == []

    def _check_money(self, books, letters):
        """The rates have all been taken in: accounts and VAT hold the statements' totals and the rates' own fees."""
        others = select(StoredDocument.number).where(
            StoredDocument.kind == "instalment", documents.uncredited(StoredDocument.number)
        )
        bills = list(documents.load_all(books, books.session.exec(others).all()))
        taken = [row for year in (self.year, self.year + 1) for row in statements.billed_instalments(books, year)]
        fees = sum(each.amount for each in bills) - sum(row.net + row.vat for row in taken)
        fees_vat = sum(each.vat for each in bills) - sum(row.vat for row in taken)
        whole, vat, dropped = (
            sum(Decimal(each.figures[key]) for each in letters) for key in ("total", "vat", "dropped")
        )
        assert sum(accounts.balances(books).values()) == whole - dropped + fees
        assert sum(books.session.exec(select(StoredDocument.vat))) == vat + fees_vat
        items = [item for year in (self.year, self.year + 1) for item in summary.summary(books, year).items]
        assert sum(item.amount for item in items if item.section == "Bidrag" and not item.strong) == whole


def _check_days(house, yearly, sheet):
    stopping = {charge.id for charge in sheet.yearly if charge.stops_without_meter}
    charges = {line.charge for _, line in yearly}
    assert len(charges) >= 2
    for charge in charges:
        billed = [
            (line.period.first + DAY * offset, customer, line)
            for customer, line in yearly
            if line.charge == charge
            for offset in range(line.period.days)
        ]
        charged = {day: lived for day, lived in house.days.items() if not (lived.resting and charge in stopping)}
        expected = [(day, lived.yearly_payer or lived.payer) for day, lived in charged.items()]
        assert sorted((day, customer) for day, customer, _ in billed) == expected
        assert all(line.quantity == house.days[day].m2 for day, _, line in billed if line.unit == "m²")
