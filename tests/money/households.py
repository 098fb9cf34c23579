"""What can happen to one household, and what the office then does about it."""

from itertools import cycle

from tests.money.chance import Chance
from tests.money.desk import connections

_NAMES = ("Birte", "Cecilie", "Dorte", "Else", "Frida", "Grete", "Hanne", "Inge", "Jytte", "Karen", "Lis", "Mona")
_MISREAD_MWH = ("-5", "-1", "-0,1", "0,05", "1", "4")
_EVENTS_A_YEAR = 2


class Household:
    """Everyone and every address in it carries its number, so that a failure can be shrunk to one household."""

    def __init__(self, town, number):
        self.town = town
        self.chance = Chance(f"{town.seed} {number}")  # its own, so that its life can be lived alone
        self.say = town.say
        self.happens = self.chance.happens
        self.number = number
        self.house = f"Havnegade {number}"
        self.tenant = f"Anna{number}"
        self.owner = f"Oda{number}"
        self.people = [self.tenant]
        self.is_careless = number % 4 == 2
        self._names = cycle(_NAMES)
        self._has_case = False

    def move_in(self):
        self.say(f"{self.tenant} lives at {self.house}")
        self.say(f"{self.owner} owns {self.house}")
        self.say(f"{self.house} uses {self.chance.randint(6, 28)} MWh a year")
        if self.happens(0.25):
            self.say(f"{self.tenant} lives at Bakkevej {self.number}")
            self.say(f"Bakkevej {self.number} uses {self.chance.randint(6, 28)} MWh a year")
        if self.happens(0.6):
            self.say(f"{self.tenant} has a mandate")

    def plan_events(self):
        """Most of them fall around a collection or a year-end."""
        town = self.town
        first_day = town.utility.first_day(town.years[0])
        for _ in range(_EVENTS_A_YEAR * len(town.years)):
            if self.happens(0.7):
                town.on(self.chance.choice(town.busy_days), self.have_event)
            else:
                town.on(self.chance.day_near(first_day, 0, (town.last_day - first_day).days), self.have_event)
        # She rings about her reading when she sees what is about to be drawn for the statement.
        for due in town.statement_days:
            if self.happens(0.15):
                town.on(self.chance.day_near(due, -9, 3), self.dispute_reading)

    def dispute_reading(self):
        utility = self.town.utility
        last_day = utility.last_day(utility.year_of(self.town.today) - 1)
        if self.say(f"Mend the reading at {self.house} on {last_day} by {self.chance.choice(_MISREAD_MWH)} MWh"):
            self._correct()

    def have_event(self):
        weights = {
            self.move: 5,
            self.sell: 0.5,
            self.leave_utility: 0.2,
            self.change_use: 1,
            self.mend_reading: 5,
            self.mend_area: 1,
            self.invoice: 2,
            self.give_credit: 1,
            self.charge_later: 1,
            self.credit_rate: 2,
            self.credit_statement: 1.5,
            self.set_rates: 0.5,
            self.change_mandate: 1.5,
            self.hold: 1.5,
            self.deposit: 1.5,
            self.connect: 0.8,
        }
        if self.is_careless:
            weights |= {self.slip_up: 12, self.stop_paying: 5, self.misbook: 1}
        self.chance.weighted(weights)()

    def _somebody(self):
        """Mostly the tenant, and else one who has left."""
        return self.tenant if self.happens(0.8) else self.chance.choice(self.people)

    def _newcomer(self):
        return f"{next(self._names)}{self.number}"

    def later(self, least, most, *deeds):
        self.town.on(self.chance.day_near(self.town.today, least, most), *deeds)

    def _correct(self):
        if self.town.world.statements_at(self.house):
            self.say(f"Read the meter at {self.house}")
            self.say(f"Correct the statements at {self.house}")

    def move(self):
        town = self.town
        day = min(self.chance.day_near(town.today, -45, 30), town.last_day)
        leaver = self.tenant
        newcomer = self._newcomer()
        fee = ", and the leaver pays the fee" if self.happens(0.3) else ""
        if self.happens(0.15):
            newcomer = self.owner
            moved = self.say(f"{self.house} stands empty after {day}")
        else:
            moved = self.say(f"{newcomer} moves into {self.house} after {day}{fee}")
        if not moved:
            return
        self.tenant = newcomer
        self.people.append(newcomer)
        if self.happens(0.5):
            self.later(0, 20, f"{newcomer} has a mandate")
        self._settle_move(day)
        if self.happens(0.5):
            self.later(0, 40, lambda: self._mend_move(day, leaver))

    def _settle_move(self, day):
        settled = self.chance.day_near(max(day, self.town.today), 0, 25)
        self.town.on(settled, lambda: self._issue_final(day))

    def _issue_final(self, day):
        """The office corrects first only when the final statement is refused."""
        final = f"Issue the final statement at {self.house} up to {day}"
        self.say(f"Read the meter at {self.house}")
        if not self.say(final):
            self._correct()
            self.say(final)

    def _mend_move(self, day, leaver):
        new_day = min(self.chance.day_near(day, -30, 45), self.town.last_day)
        if self.happens(0.5):
            if self.say(f"Undo the move at {self.house} after {day}"):
                self.tenant = leaver
                self.later(0, 10, self._correct)
        elif new_day != day and self.say(f"Redate the move at {self.house} from {day} to {new_day}"):
            self._settle_move(new_day)

    def sell(self):
        buyer = self._newcomer()
        if self.say(f"{buyer} buys {self.house} from {self.chance.day_near(self.town.today, -20, 20)}"):
            self.owner = buyer

    def leave_utility(self):
        day = min(self.chance.day_near(self.town.today, -20, 0), self.town.last_day)
        if self.say(f"{self.house} leaves the utility after {day}"):
            self._settle_move(day)

    def change_use(self):
        self.say(f"{self.house} uses {self.chance.randint(3, 32)} MWh a year")

    def mend_reading(self):
        utility = self.town.utility
        year = utility.year_of(self.town.today) - self.chance.choice([1, 1, 1, 2])
        mwh = self.chance.choice(_MISREAD_MWH)
        if self.say(f"Mend the reading at {self.house} on {utility.last_day(year)} by {mwh} MWh"):
            self.later(0, self.chance.choice([0, 0, 20]), self._correct)

    def mend_area(self):
        self.say(f"Mend the area at {self.house} to {self.chance.randint(90, 170)} m²")
        self.later(0, 5, self._correct)

    def invoice(self):
        person = self._somebody()
        self.say(f"Invoice {person} {self.chance.amount(100, 4000)} plus VAT for work at {self.house}")
        if self.happens(0.4):
            self.later(0, 50, f"Credit {person}'s last invoice")

    def give_credit(self):
        self.say(f"Give {self._somebody()} a credit note for {self.chance.amount(50, 6000)}")

    def charge_later(self):
        self.say(f"Put {self.chance.amount(100, 2000)} plus VAT on {self._somebody()}'s next statement at {self.house}")
        if self.happens(0.3):
            self.later(0, 200, f"Remove the waiting charges at {self.house}")

    def credit_rate(self):
        person = self._somebody()
        if self.say(f"Credit {person}'s last rate") and self.happens(0.6):
            self.later(0, 15, f"Issue {person}'s credited rate again")

    def credit_statement(self):
        person = self._somebody()
        if self.say(f"Credit {person}'s last statement"):
            year = self.town.world.year_of_last_credited(person)
            self.later(0, 30, f"Issue the statements for {year}")

    def set_rates(self):
        year = self.town.utility.year_of(self.town.today)
        whole_kroner = self.chance.amount(500, 8000).partition(",")[0]
        self.say(f"Set the rates at {self.house} for {year} to {whole_kroner},00")

    def change_mandate(self):
        if not self.say(f"{self.tenant} cancels her mandate"):
            self.say(f"{self.tenant} has a mandate")

    def hold(self):
        person = self._somebody()
        what = self.chance.choice([f"{person} on hold", f"{person} on hold, and stop collecting"])
        if self.say(f"Put {what}"):
            self.later(5, 120, f"Lift the hold on {person}")

    def deposit(self):
        person = self.tenant
        if self.say(f"{person} puts up a deposit of {self.chance.amount(500, 1500)} for {self.house}") and self.happens(
            0.3
        ):
            self.later(10, 300, f"Release {person}'s deposit")

    def slip_up(self):
        mistakes = [
            f"pays her next slip {self.chance.randint(3, 80)} days late",
            "pays her next slip twice",
            f"pays her next slip {self.chance.amount(60, 900)} short",
            "rejects her next draw",
        ]
        self.say(f"{self.tenant} {self.chance.choice(mistakes)}")

    def misbook(self):
        if self.say(f"Book {self.tenant}'s last payment on {self.owner}'s account"):
            self.later(0, 40, f"Move the payment on {self.owner}'s account to the one who paid it")

    def stop_paying(self):
        person = self.tenant
        self.say(f"{person} stops paying")
        if self.happens(0.3):
            self.later(80, 130, f"Credit {person}'s last reminder")
        self.later(135, 220, lambda: self._end_arrears(person))

    def _end_arrears(self, person):
        outcome = self.chance.choice(["pays", "plan", "plan", "write-off", "shut-off"])
        if outcome == "plan":
            first_day = self.chance.day_near(self.town.today, 5, 30)
            self.say(f"Agree a plan with {person} in {self.chance.choice([2, 3, 3, 6])} parts from {first_day}")
            if self.happens(0.5):
                self.later(0, 60, self.mend_reading)
        elif outcome == "write-off":
            self.say(f"Write off what {person} owes")
        elif outcome == "shut-off" and self.say(f"Shut off {person}'s heat"):
            self.later(5, 40, f"{person} pays all that is overdue", f"Reopen {self.house}")
        else:
            self.say(f"{person} pays all that is overdue")
        self.say(f"{person} pays again")

    def connect(self):
        """She has another house connected, at times on a pipe that it shares with a neighbour's."""
        if self._has_case or (self.town.last_day - self.town.today).days < 200:
            return
        self._has_case = True
        address = f"Strandvej {self.number}"
        self.say(f"{self.tenant} asks for a connection at {address} with {self._metres()} m of pipe")
        if self.town.utility.name == "aalborg" and self.happens(0.7):
            neighbour = f"Klitvej {self.number}"
            self.say(f"{self._newcomer()} asks for a connection at {neighbour} with 20 m of pipe")
            self.say(f"{address} and {neighbour} share 30 m of pipe")
            self.later(1, 20, lambda: self._work_on_case(neighbour, 4))
        self.later(1, 15, lambda: self._work_on_case(address, 8))

    def _metres(self):
        return self.chance.randint(10, 45)

    def _work_on_case(self, address, turns_left):
        """Mostly the case's next step, and else a new version, a drop-out, a correction, a sale or an undoing."""
        if address not in self.town.world.desk.cases or self.town.today >= self.town.last_day:
            return
        new_version = f"Send a new offer for {address} with {self._metres()} m of pipe"
        final = f"Settle the connection at {address} with {self._metres()} m of pipe"
        onwards = {
            "send": new_version,
            "answer": f"The offer for {address} is accepted",
            "prepay": f"Invoice the prepayment for {address}",
            "pipe": f"Lay the pipe to {address}",
            "final": final,
            "meter": f"Mount the meter at {address}",
        }
        sale = f"{self._newcomer()} takes over the case at {address}"
        detours = {
            new_version: 2,
            final: 3,
            sale: 1,
            f"{sale}, and the seller pays": 1,
            f"Take back the last step at {address}": 3,
            f"The offer for {address} is declined": 0.5,
            f"The agreement for {address} is called off": 0.5,
        }
        step = connections.next_step(self.town.world.desk, address)
        if step in onwards:
            self.say(onwards[step])
        if self.happens(0.5):
            self.say(self.chance.weighted(detours))
        if turns_left > 1:
            self.later(3, 35, lambda: self._work_on_case(address, turns_left - 1))
