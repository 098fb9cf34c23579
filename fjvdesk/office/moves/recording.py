"""Moves, changes of owner and leaving the utility. Each is an edge between two days, named by the last before it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import thawed
from fjvdesk.office.aconto import stranded
from fjvdesk.office.aconto.rates import bill_again
from fjvdesk.office.register import fees, forwarding
from fjvdesk.office.register.create import set_owner
from fjvdesk.office.register.heading import meters_of, outages_of, ownerships, tenancies
from fjvdesk.office.register.meters import end_meter
from fjvdesk.office.register.people import Who, customer_for
from fjvdesk.office.register.places import installations_at
from fjvdesk.office.register.readings import record_final_reading
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.store.tables.base import DatedRow
from fjvdesk.store.tables.register import Customer, Installation, Tenancy


@dataclass(frozen=True)
class Address:
    address: str = ""
    postcode: str = ""
    town: str = ""
    country: str = ""


@dataclass(frozen=True)
class Move:
    last_day: date  # the leaver's
    newcomer: Who | None = None  # none leaves the days to the owner
    readings: Mapping[int, Reading] = field(default_factory=dict)  # by meter; they may follow later
    fee: str | None = None  # the sheet's "move" or "move_visit"
    forwarding: Address | None = None  # the leaver's
    newcomer_owns: bool = False
    letters_here: bool = False  # an existing customer's own postal address gives way to this one


def record_move(books: Books, installation_id: int, move: Move) -> None:
    """Records a move. It may be ahead, or lie before issued statements, which then need correcting."""
    installation = books.get(Installation, installation_id)
    day = move.last_day
    _refuse_day(installation, day, installation.first_day - DAY)
    leaver = fees.resident_on(books, installation_id, day)
    before = PayersBefore(books, installation.property_id)
    newcomer = None if move.newcomer is None else customer_for(books, move.newcomer)
    _hand_over(books, installation, day, newcomer)
    if newcomer and move.newcomer_owns:
        _take_over(books, installation.property_id, newcomer.id, day + DAY)
    if newcomer and move.letters_here:
        forwarding.send_letters_to(books, newcomer.id, {}, day)
    _finish(books, installation_id, move, leaver)
    before.credit_lapsed_rates()


def change_owner(books: Books, installation_id: int, owner: Who, first_day: date) -> None:
    """Gives the whole property a new owner. Tenants stay; where there are none, the owner pays from `first_day`."""
    property_id = books.get(Installation, installation_id).property_id
    before = PayersBefore(books, property_id)
    customer = customer_for(books, owner)
    if not _take_over(books, property_id, customer.id, first_day):
        raise Refused(f"{customer.name} er allerede ejer {danish.day(first_day)}.", field="day")
    before.credit_lapsed_rates()


def leave_utility(books: Books, installation_id: int, move: Move) -> None:
    """The meters come down, and every charge ends with `move.last_day`."""
    installation = books.get(Installation, installation_id)
    day = move.last_day
    if installation.last_day:
        raise Refused(f"Installationen er allerede udtrådt {danish.day(installation.last_day)}.", field="day")
    leaver = fees.resident_on(books, installation_id, day)
    before = PayersBefore(books, installation.property_id)
    end_supply(books, installation, day)
    _finish(books, installation_id, move, leaver)
    before.credit_lapsed_rates()


def end_supply(books: Books, installation: Installation, day: date) -> None:
    _refuse_day(installation, day, installation.first_day)
    for tenancy in tenancies(books, installation.id):
        if tenancy.first_day > day:
            moved = danish.day(tenancy.first_day)
            raise Refused(f"Der er en indflytning {moved}. Fortryd den først, eller ret datoen.", field="day")
        tenancy.last_day = min(tenancy.period.last, day)
    for meter in meters_of(books, installation.id):
        latest = meter.removed or meter.mounted
        if latest and latest > day:
            raise Refused(f"Måler {meter.number} er skiftet {danish.day(latest)}, efter den dato.", field="day")
        if meter.removed is None:
            end_meter(books, meter, day)
    for outage in outages_of(books, installation.id):
        if outage.first_day > day:
            books.session.delete(outage)
        else:
            outage.last_day = min(outage.period.last, day)
    installation.last_day = day
    books.log(f"Udtrådt af værket med {danish.day(day)} som sidste dag", installation_id=installation.id)


def complete_move(books: Books, installation_id: int, move: Move) -> None:
    """Adds the readings, the fee or the forwarding address to a move that is on file."""
    _finish(books, installation_id, move, fees.resident_on(books, installation_id, move.last_day))


class PayersBefore:
    """Who paid for a property's installations before a change, to tell afterwards who has stopped paying."""

    def __init__(self, books: Books, property_id: int) -> None:
        self._books = books
        self._installations = installations_at(books, property_id)
        self._before = self._days()

    def _days(self) -> dict[tuple[int, int], list[Period]]:
        """By installation and customer: the days that they pay for as things stand now."""
        days: dict[tuple[int, int], list[Period]] = {}
        for installation_id, payers in load_payers(self._books, self._installations).items():
            for obligation in payers.during(Period()):
                if obligation.customer_id is not None:
                    days.setdefault((installation_id, obligation.customer_id), []).append(obligation.period)
        return days

    def credit_lapsed_rates(self) -> None:
        """Gives back the a conto that has lapsed for those who have lost days. The rest stays for a statement."""
        now = self._days()
        payers = load_payers(self._books, self._installations)
        lapsed = []
        for account, spans in self._before.items():
            if any(span.without(now.get(account, [])) for span in spans):
                lapsed += stranded.lapsed_rates(self._books, account, payers[account[0]])
        stranded.give_back(self._books, lapsed)

    def charges_left_waiting(self) -> list[str]:
        """A sentence for each waiting charge whose customer will now get no statement."""
        charges = stranded.stranded_charges(self._books, [installation.id for installation in self._installations])
        return [
            f"»{thawed(Line, charge.line).text}« venter på en opgørelse, som kunden ikke får. "
            "Fakturér, flyt eller fjern beløbet under Ventende beløb."
            for charge in charges
        ]

    def bill_regained_rates(self) -> list[str]:
        """The credited rates of days that a customer has got back. Returns a sentence for each new bill."""
        letters = []
        for (installation_id, customer_id), spans in self._days().items():
            had = self._before.get((installation_id, customer_id), [])
            regained = [days for span in spans for days in span.without(had)]
            letters += bill_again(self._books, installation_id, customer_id, regained)
        return [
            f"{letter.title} er udstedt igen som nr. {letter.number}. Udskriv den under Dokumenter."
            for letter in letters
        ]


def _refuse_day(installation: Installation, day: date, earliest: date) -> None:
    if day < earliest:
        raise Refused(f"Installationen afregnes først fra {danish.day(installation.first_day)}.", field="day")
    if day >= installation.period.last:
        raise Refused(f"Installationen udtrådte {danish.day(installation.period.last)}.", field="day")


def _hand_over(books: Books, installation: Installation, day: date, newcomer: Customer | None) -> None:
    """Ends the sitting tenant's days with `day`. The newcomer has the days until the next move that is on file."""
    first_day = day + DAY
    all_tenancies = tenancies(books, installation.id)
    sitting = next((tenancy for tenancy in all_tenancies if first_day in tenancy.period), None)
    if sitting and sitting.first_day == first_day and first_day > installation.first_day:
        name = books.get(Customer, sitting.customer_id).name
        raise Refused(f"{name} er allerede flyttet ind {danish.day(first_day)}. Se under Flytninger.", field="day")
    if sitting is None and newcomer is None:
        raise Refused(f"Boligen står allerede tom {danish.day(first_day)}. Vælg, hvem der flytter ind.", field="who")
    if newcomer and any(
        tenancy.customer_id == newcomer.id and tenancy.period.overlap(Period(day, first_day))
        for tenancy in all_tenancies
    ):
        raise Refused(f"{newcomer.name} bor der allerede.", field="customer_id")
    until = day_before_next(all_tenancies, first_day) or installation.last_day
    if sitting:
        until = sitting.last_day
        text = f"{books.get(Customer, sitting.customer_id).name} fraflyttet med {danish.day(day)} som sidste dag"
        books.log(text, installation_id=installation.id, customer_id=sitting.customer_id)
        if sitting.first_day > day:
            books.session.delete(sitting)
        else:
            sitting.last_day = day
    if newcomer:
        books.add(
            Tenancy(installation_id=installation.id, customer_id=newcomer.id, first_day=first_day, last_day=until)
        )
        books.log(
            f"{newcomer.name} indflyttet {danish.day(first_day)}",
            installation_id=installation.id,
            customer_id=newcomer.id,
        )
    pass_on_fees(books, installation.id, day)


def _take_over(books: Books, property_id: int, customer_id: int, first_day: date) -> bool:
    """Makes the customer the owner until the next change that is on file. Returns False if they own it already."""
    all_ownerships = ownerships(books, property_id)
    if any(ownership.customer_id == customer_id and first_day in ownership.period for ownership in all_ownerships):
        return False
    set_owner(books, property_id, customer_id, first_day, day_before_next(all_ownerships, first_day))
    return True


def day_before_next(holdings: Sequence[DatedRow], day: date) -> date | None:
    """The day before the first tenancy or ownership that begins after `day`, if there is one."""
    return next((holding.first_day - DAY for holding in holdings if holding.first_day > day), None)


def pass_on_fees(books: Books, installation_id: int, day: date) -> None:
    """The fee for a later move belongs to whoever now leaves on that day."""
    for fee in fees.fees_during(books, installation_id, fees.MOVE_FEES, Period(day + DAY)):
        fee.customer_id = fees.resident_on(books, installation_id, fee.day) or fee.customer_id


def _finish(books: Books, installation_id: int, move: Move, leaver: int | None) -> None:
    """Records the move's readings, and the leaver's new address and fee."""
    meter_ids = {meter.id for meter in meters_of(books, installation_id)}
    for meter_id, reading in move.readings.items():
        if meter_id not in meter_ids or reading.day != move.last_day:
            raise Refused("Aflæsningen skal være fra installationens måler på fraflytterens sidste dag.", field="day")
        if reading.day > books.today:
            text = "Dagen er ikke kommet endnu. Lad feltet stå tomt, så minder huskelisten dig om aflæsningen."
            raise Refused(text, field=f"energy.{meter_id}")
        record_final_reading(books, meter_id, reading)
    if leaver is None:
        return
    if move.forwarding:
        forwarding.send_letters_to(books, leaver, asdict(move.forwarding), move.last_day)
    stays = leaver == fees.resident_on(books, installation_id, move.last_day + DAY)  # as the owner
    if move.fee and not stays and not fees.fees_on(books, installation_id, fees.MOVE_FEES, move.last_day):
        fees.charge_fee(books, installation_id, move.fee, move.last_day)
