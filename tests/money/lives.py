"""Random lives: three years of an office that is early and late, makes mistakes and takes them back.

A life is one household's: a house, its tenants and its owner. Several share a data file and the office's runs, since a
run costs nearly the same for one house as for twenty.
"""

import heapq
from datetime import timedelta
from itertools import count

from tests.money.betalingsservice import last_delivery_day
from tests.money.chance import Chance
from tests.money.desk import billing
from tests.money.households import Household
from tests.money.story import Performance, Step
from tests.money.utilities import UTILITIES

YEARS = 3
HOUSEHOLDS = range(1, 21)


class Town:
    """The lives of one data file. The same seed gives the same lives, as long as the program answers the same."""

    def __init__(self, seed, *, households=HOUSEHOLDS, years=YEARS):
        self.seed = seed
        self.chance = Chance(seed)
        self.utility = list(UTILITIES.values())[seed % len(UTILITIES)]
        self.performance = Performance(f"Seed {seed}", self.utility.name)
        self.world = self.performance.world
        self.years = range(self.utility.first_year, self.utility.first_year + years)
        self.last_day = self.utility.last_day(self.years[-1])
        self.households = [Household(self, number) for number in households]
        self.busy_days = []  # around collections and year-ends, where most can go wrong
        self.statement_days = []  # on which the statements fall due
        self._agenda = []
        self._serial = count()

    @property
    def today(self):
        return self.world.today

    def say(self, text):
        """Whether the step went through."""
        return self.performance.take(Step(self.today, text), may_be_refused=True)

    def on(self, day, *deeds):
        """Puts sentences or functions on the agenda."""
        for deed in deeds:
            heapq.heappush(self._agenda, (max(day, self.today), next(self._serial), deed))

    def later(self, least, most, *deeds):
        self.on(self.chance.day_near(self.today, least, most), *deeds)

    def live(self):
        self._open()
        while self._agenda:
            day, _, deed = heapq.heappop(self._agenda)
            self.performance.go_to(day)
            if callable(deed):
                deed()
            else:
                self.say(deed)
        self.performance.end()

    def _open(self):
        if self.chance.happens(0.3):
            self.say("Credits are paid out through Betalingsservice")
        if self.chance.happens(0.15):
            self.say("Betalingsservice also sends slips to those without a mandate")
        for household in self.households:
            household.move_in()
        has_monthly_payer = self.chance.happens(0.1)
        if has_monthly_payer and self.households[0].number == 1:
            self.say(f"{self.households[0].tenant} pays monthly")
        for year in self.years:
            self._plan_year(year, has_monthly_payer)
        for household in self.households:
            household.plan_events()

    def _plan_year(self, year, has_monthly_payer):
        rate_days = billing.rate_days(self.world.desk, year)
        for number, due in enumerate(rate_days, 1):
            self._plan_rate(f"Issue rate {number} of {year}", due)
            for days in (11, 36):
                self.on(self.chance.day_near(due, days, days + 10), "Send the reminders that are ticked")
            if self.chance.happens(0.5):
                self.on(self.chance.day_near(due, -20, 40), "Send the payment notices", "Pay out what is ready")
        if has_monthly_payer and year == self.years[0]:
            self.say(f"The monthly rates of {year} go out on time")
        if year == self.years[-1]:  # its statements are collected without a rate
            due = billing.statement_day(self.world.desk, year)
            self.on(self.chance.day_near(last_delivery_day(due), -5, 0), f"Send the 0601 for {due}")
        year_end = self.chance.day_near(self.utility.last_day(year), 2, self.chance.choice([15, 20, 35, 40, 70]))
        self.on(year_end, "Read the meters", f"Issue the statements for {year}")
        self.on(self.chance.day_near(year_end, 0, 40), "Pay out what is ready")
        self.on(self.chance.day_near(year_end, 40, 200), "Send the reminders and interest notes that are ticked")
        self.statement_days.append(billing.statement_day(self.world.desk, year))
        self.busy_days += [year_end + timedelta(days) for days in range(1, 50)]
        first_day = self.utility.first_day(year)
        for mishap in (self._fall_behind, self._change_prices, self._give_surplus):
            if self.chance.happens(0.3):
                self.on(self.chance.day_near(first_day, 0, 360), mishap)

    def _plan_rate(self, issue, due):
        """Mostly in time. Else too late for Betalingsservice, after its own date, or with the 0601 forgotten."""
        deadline = last_delivery_day(due)
        span = self.chance.choices([(-25, -1), (1, 4), (12, 30)], weights=[85, 9, 6])[0]
        issued = self.chance.day_near(deadline, *span)
        self.on(issued, issue)
        send = f"Send the 0601 for {due}"
        if self.chance.happens(0.08):
            self.on(issued, f"Write the 0601 for {due} and withdraw it")
        if self.chance.happens(0.9):
            self.on(self.chance.day_near(issued, 0, max(0, (deadline - issued).days)), send)
        if self.chance.happens(0.3):
            self.on(self.chance.day_near(deadline, -2, 2), send)
        self.busy_days += [deadline + timedelta(days) for days in range(-12, 16)]

    def _fall_behind(self):
        if self.chance.happens(0.5):
            self.say("The office leaves the bank's lines unconfirmed")
            self.later(20, 70, "Confirm the bank's lines")
        else:
            self.say("The office leaves Betalingsservice's answers unread")
            self.later(20, 70, "Read Betalingsservice's answers")

    def _change_prices(self):
        day = (self.today + timedelta(self.chance.randint(60, 130))).replace(day=1)
        if day <= self.last_day and self.say(f"All prices change by {self.chance.choice([-10, 5, 20])} % from {day}"):
            self.later(0, 20, f"Announce the prices and rates from {day}")

    def _give_surplus(self):
        year = self.utility.year_of(self.today) - 1
        shared = self.chance.choice(["by use", "by area", "equally"])
        where = self.chance.choice(["on the statements", "as credit notes"])
        self.say(f"Pay back {self.chance.randint(1, 9)}.000,00 of the surplus of {year}, {shared}, {where}")
