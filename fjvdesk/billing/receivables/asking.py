"""Asking: what a customer's new letters tell her to do, and the requests that record it.

The letters are all on the account before any of them asks. Each tells of its own amount. The last also asks for
whatever else is unasked, and says which earlier slips, draws and payouts have changed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from fjvdesk.billing.receivables.fates import Fate, FateKind, Fates, decide, no_longer_stays
from fjvdesk.billing.receivables.ledger import Claim, Movement
from fjvdesk.billing.receivables.requests import COLLECTING, PAYING_OUT, Request, RequestState, Way
from fjvdesk.billing.receivables.situation import Situation
from fjvdesk.core.money import ZERO, total


class ComingRate(NamedTuple):
    """One of the a conto rates that a statement announces, with VAT."""

    number: int
    due: date
    amount: Decimal | None  # none while the year has no prices
    takes_credit: bool  # whether a credit waits for it, if it is not billed yet
    billed: bool = False
    document: int | None = None


@dataclass(frozen=True, slots=True)
class Asks:
    """How a letter would like to be paid. What comes of it depends on the account."""

    collected: bool = False  # its due date is one that Betalingsservice collects on
    rate_day: date | None = None  # it bills the rate of that date
    earliest_slip: date = date.min  # a slip is not due before it, however near the letter's own date is
    coming: tuple[ComingRate, ...] = ()
    by_slip: bool = False  # nothing, not a payout either, is to wait for the next collection
    gathers: frozenset[int] = frozenset()  # the overdue claims, by entry, that a reminder puts on its own slip


BY_SLIP = Asks()


@dataclass(frozen=True, slots=True)
class Letter:
    number: int
    entry: Movement | None  # what it books
    installation_id: int | None = None
    asks: Asks = BY_SLIP
    released: Decimal = ZERO  # of a deposit
    replaces: bool = False  # it is a corrected statement
    speaks: bool = True  # false if it words its own demand, as a reminder does
    more: bool = False  # a later letter of the same operation does the asking
    cover: int | None = None  # the collected bill that asks for its amount


class Asked(NamedTuple):
    claim: Claim
    request: Request


class CollectedOnDate(NamedTuple):
    """All that Betalingsservice asks the customer for on one date."""

    due: date
    way: Way
    amount: Decimal


class LoweredSlip(NamedTuple):
    document: int | None  # none: it is Betalingsservice's
    due: date
    amount: Decimal  # what is left to pay with it

    @property
    def name(self) -> int | date:
        """What the customer knows it by."""
        return self.document or self.due


@dataclass(slots=True)
class Told:
    """What one letter says about money."""

    letter: Letter
    fates: Fates  # of the whole account, before the letters ask
    claim: Claim | None  # the letter's own, if it books a debt
    set_off: Sequence[tuple[Claim, Decimal]]  # the claims that the letter's own credit meets
    has_bank_account: bool = False
    in_estate: bool = False
    has_other_addresses: bool = False  # the account is shared with installations that the letter is not about
    closes: bool = False  # it is the one that tells of the whole account
    asked: list[Asked] = field(default_factory=list)  # its own amount first
    collections: list[CollectedOnDate] = field(default_factory=list)
    lowered: list[LoweredSlip] = field(default_factory=list)
    credit: Sequence[Fate] = ()  # what becomes of the account's credit
    own_credit: Sequence[Fate] = ()  # the part of that which this letter has brought
    payout_lapses: bool = False
    recovered: Decimal = ZERO  # what goes to debt that was written off
    parts: list["Told"] = field(default_factory=list)  # of a collected bill: the bills that it encloses

    def is_own(self, claim: Claim | None) -> bool:
        """Whether the letter books that claim, or encloses the bill that does."""
        return claim is not None and any(claim is told.claim for told in (self, *self.parts))

    @property
    def to_act_on(self) -> list[Asked]:
        """What makes up the letter's one figure: its slip, or else what it adds to a collection."""
        return [asked for asked in self.asked if asked.request.way is Way.SLIP] or self.asked


@dataclass(slots=True)
class Asking:
    told: list[Told]  # one for each letter
    new: list[Request] = field(default_factory=list)
    changed: list[tuple[Request, RequestState]] = field(default_factory=list)


def ask(situation: Situation, letters: Sequence[Letter], last_entry: int) -> Asking:
    """`situation` has the letters' entries, and `last_entry` is the last of them."""
    return _Asker(situation, letters, last_entry).ask()


class _Asker:
    def __init__(self, situation: Situation, letters: Sequence[Letter], last_entry: int) -> None:
        self.today = situation.terms.today
        self.last_entry = last_entry
        self.closing = next((letter for letter in reversed(letters) if letter.speaks), None)
        if self.closing and self.closing.more:
            self.closing = None
        self.earlier = situation.requests
        self.situation = replace(situation, requests=self._with_coming_rates(situation, letters))
        self.fates = decide(self.situation)
        self.asking = Asking(list(self._blank(letters)))
        self.changed_dates: dict[date, Way] = {}  # of promised collections, each with the way that was promised

    def ask(self) -> Asking:
        for told in self.asking.told:
            self._ask_for_own(told)
            self._gather(told.letter)
        for told in self.asking.told:
            self._collect(told)
        if closing := next((told for told in self.asking.told if told.closes), None):
            self._ask_for_the_rest(closing)
            self._lower_what_is_met(closing)
            self._promise_credit(closing)
        for told in self.asking.told:
            self.asking.new += [asked.request for asked in told.asked]
        for told in self.asking.told:
            told.collections = self._collections(told)
        for told in self.asking.told:
            for part in told.parts:  # each still knows how its own amount is paid
                part.asked = [asked for asked in told.asked if asked.claim is part.claim]
        return self.asking

    def _blank(self, letters: Sequence[Letter]) -> Iterator[Told]:
        claims = {}
        set_off: dict[int | None, list[tuple[Claim, Decimal]]] = {letter.number: [] for letter in letters}
        for claim in self.fates.standing.claims:
            claims[claim.movement.document] = claim
            for credit, amount in claim.met:
                if credit.document in set_off:
                    set_off[credit.document].append((claim, amount))
        for letter in letters:
            yield Told(
                letter=letter,
                fates=self.fates,
                claim=claims.get(letter.number),
                set_off=set_off[letter.number],
                has_bank_account=self.situation.has_bank_account,
                in_estate=self.situation.in_estate,
                has_other_addresses=bool(set(self.situation.supplied) - {letter.installation_id}),
                closes=letter is self.closing,
            )

    def _request(self, way: Way, amount: Decimal, due: date | None, letter: Letter, claim: Claim | None) -> Request:
        return Request(
            id=0,
            way=way,
            state=RequestState.SENT if way is Way.SLIP else RequestState.PROMISED,
            amount=amount,
            due=due,
            day=self.today,
            after_entry=self.last_entry,
            claim=claim.movement.id if claim else None,
            document=letter.number,
        )

    def _with_coming_rates(self, situation: Situation, letters: Sequence[Letter]) -> list[Request]:
        """The requests, with credit kept for the rates that the letters announce and none for those that they bill."""
        requests = list(self.earlier)
        if self.closing:  # it says anew what stays, apart from what waits for a rate
            requests = [request for request in requests if request.way is not Way.KEPT or request.due]
            requests = [request for request in requests if not no_longer_stays(situation, request)]
        unstored_id = 0
        for letter in letters:
            through = letter.asks.coming[-1].due if letter.asks.coming else letter.asks.rate_day
            if through is None:
                continue
            requests = [request for request in requests if not _is_kept_for(request, letter.installation_id, through)]
            for rate in letter.asks.coming:
                if rate.takes_credit and not rate.billed:
                    unstored_id -= 1
                    amount = Decimal("Infinity") if rate.amount is None else rate.amount
                    kept = self._request(Way.KEPT, amount, rate.due, letter, None)
                    requests.append(kept._replace(id=unstored_id, installation_id=letter.installation_id))
        return requests

    def _ask_for_own(self, told: Told) -> None:
        for fate in self.fates.claims:
            claim = fate.claim
            if claim is None or claim is not told.claim:
                continue
            if fate.kind is FateKind.PLANNED:  # the plan's letter asks for it, and it is overdue if the plan fails
                self.asking.new.append(self._request(Way.SLIP, fate.amount, claim.due, told.letter, claim))
            elif not told.letter.more and not told.in_estate:
                way, due = self._way_for_own(told.letter, claim)
                request = self._request(way, fate.amount, due, told.letter, claim)
                lacks_mandate = told.letter.asks.collected and not self.situation.has_mandate(due)
                told.asked.append(Asked(claim, request._replace(collectable=way is Way.SLIP and lacks_mandate)))

    def _collect(self, cover: Told) -> None:
        """Makes one payment of what a collected bill's parts ask for: on the latest of their dates, and in that way."""
        cover.parts = [told for told in self.asking.told if told.letter.cover == cover.letter.number]
        if not cover.parts:
            return
        asked: list[Asked] = []
        for part in cover.parts:
            asked += part.asked
            part.asked = []
        cover.set_off = _set_off_elsewhere(cover)
        if not asked:
            return
        latest = max((request for _, request in asked), key=lambda request: request.due or date.min)
        if any(self.situation.stops_collection(part.letter.number) for part in cover.parts):
            latest = latest._replace(way=Way.SLIP, state=RequestState.SENT)
        for claim, request in asked:
            together = latest._replace(amount=request.amount, claim=request.claim, document=cover.letter.number)
            cover.asked.append(Asked(claim, together))

    def _gather(self, letter: Letter) -> None:
        """Moves overdue amounts to a reminder's slip. They keep their dates, since a reminder gives no respite."""
        if not letter.asks.gathers:
            return
        for fate in self.fates.claims:
            claim = fate.claim
            if fate.kind is not FateKind.BY_HAND or claim is None or claim.movement.id not in letter.asks.gathers:
                continue
            gathered = self._request(Way.SLIP, fate.amount, fate.day, letter, claim)
            self.asking.new.append(gathered._replace(day=fate.request.day if fate.request else claim.movement.day))
            if fate.request:
                self.asking.changed.append((fate.request, RequestState.REPLACED))

    def _way_for_own(self, letter: Letter, claim: Claim) -> tuple[Way, date]:
        """A collection on the letter's date while it can be delivered; a slip once it is too late.

        Someone who is already in the 0601 for that date has the amount drawn with the next collection.
        """
        situation = self.situation
        if claim.movement.due is None:
            return Way.SLIP, situation.terms.ordinary_due
        due = claim.movement.due
        by_hand = max(due, letter.asks.earliest_slip)
        way = situation.way_of_collecting(due)
        if way is None or situation.stops_collection(letter.number) or not letter.asks.collected:
            return Way.SLIP, by_hand
        if situation.can_deliver(due):
            return way, due
        if due in situation.collected_on and (later := situation.next_draw(due)):
            return Way.MANDATE, later
        return Way.SLIP, by_hand

    def _ask_for_the_rest(self, told: Told) -> None:
        """What is unasked or has missed its date goes with the closing letter."""
        taken = {asked.request.claim for other in self.asking.told for asked in other.asked}
        own_request = told.asked[0].request if told.asked else None
        for fate in self.fates.untold:
            claim = fate.claim
            if claim is None or claim.movement.id in taken or not 0 < claim.movement.id <= self.last_entry:
                continue
            way, due = self._way_for_the_rest(told.letter, own_request, fate, claim)
            told.asked.append(Asked(claim, self._request(way, fate.amount, due, told.letter, claim)))

        # A letter has one slip. The latest of its dates holds for all that is on it, and none of it is collected alone.
        slip_dates = [asked.request.due for asked in told.asked if asked.request.way is Way.SLIP and asked.request.due]
        collectable = own_request is not None and own_request.collectable and own_request.due == max(slip_dates)
        for place, (claim, request) in enumerate(told.asked):
            if request.way is Way.SLIP:
                told.asked[place] = Asked(claim, request._replace(due=max(slip_dates), collectable=collectable))

    def _way_for_the_rest(
        self, letter: Letter, own_request: Request | None, fate: Fate, claim: Claim
    ) -> tuple[Way, date]:
        """How and when an unasked claim is to be paid: like the letter's own amount, but never before its own date."""
        if own_request and own_request.due and own_request.way in COLLECTING and own_request.due >= claim.due:
            return own_request.way, own_request.due
        has_slip = own_request is not None and own_request.way is Way.SLIP
        may_wait = fate.kind is FateKind.MISSED or letter.asks.collected
        if may_wait and not has_slip and not letter.asks.by_slip and (due := self.situation.next_draw(claim.due)):
            return Way.MANDATE, due
        if own_request and own_request.due and has_slip:
            return Way.SLIP, max(own_request.due, claim.due)
        return Way.SLIP, max(self.situation.terms.ordinary_due, claim.due)

    def _lower_what_is_met(self, told: Told) -> None:
        """Replaces each request that asks for more than the customer now has to pay that way."""
        left = self._left_by_request()
        on_slips: list[LoweredSlip] = []
        lowered: set[int | date] = set()
        for request in self.earlier:
            if request.due is None or request.claim is None or request.claim in self.situation.planned:
                continue
            expected = self.fates.expected.get(request.id)
            if not expected:
                if request.state is RequestState.PROMISED:
                    self.asking.changed.append((request, RequestState.PAID))  # by hand, before it was drawn
                continue
            rest = left.get(request.id, ZERO)
            if request.state is RequestState.SENT:
                on_slips.append(LoweredSlip(request.document if request.way is Way.SLIP else None, request.due, rest))
            if rest == expected:
                continue
            self.asking.changed.append((request, RequestState.REPLACED))
            if rest:
                self.asking.new.append(request._replace(id=0, amount=rest, after_entry=self.last_entry, payment=None))
            if request.state is RequestState.SENT:
                lowered.add(on_slips[-1].name)
            elif request.state is RequestState.PROMISED:
                self.changed_dates[request.due] = request.way
        told.lowered = [slip for slip in _whole_slips(on_slips) if slip.name in lowered]

    def _left_by_request(self) -> dict[int, Decimal]:
        """What is still to be paid in the way that each request asked for."""
        standing_kinds = (FateKind.BY_HAND, FateKind.PROMISED, FateKind.HELD)
        left = {}
        for fate in self.fates.claims:
            if fate.request and (fate.kind in standing_kinds or fate.obstacle):
                left[fate.request.id] = fate.amount
        return left

    def _promise_credit(self, closing: Told) -> None:
        """The closing letter says anew what becomes of the whole credit."""
        credit = [self._with_payout_date(fate) for fate in self.fates.credit]
        closing.credit = credit
        for request in self.earlier:
            if request.claim is None and request.state is RequestState.PROMISED:
                is_paid_out = request.way in PAYING_OUT and not self.fates.expected[request.id]
                self.asking.changed.append((request, RequestState.PAID if is_paid_out else RequestState.REPLACED))
                if request.way in PAYING_OUT and not is_paid_out and self.fates.payout is None:
                    closing.payout_lapses = True
        for fate in credit:
            if fate.kind is FateKind.KEPT:
                kept = self._request(Way.KEPT, fate.amount, fate.day, closing.letter, None)
                installation_id = fate.request.installation_id if fate.request else None
                self.asking.new.append(kept._replace(installation_id=installation_id))
            elif fate.kind is FateKind.HELD:
                self.asking.new.append(self._request(Way.HELD, fate.amount, None, closing.letter, None))
            else:
                way = Way.PAYOUT_BY_MANDATE if fate.day else Way.PAYOUT
                self.asking.new.append(self._request(way, fate.amount, fate.day, closing.letter, None))
        self._share_out(credit)

    def _with_payout_date(self, fate: Fate) -> Fate:
        """A payout goes by mandate where the utility has agreed that, unless it has to wait for something."""
        if fate.kind is not FateKind.PAYOUT or fate.day or fate.obstacle:
            return fate
        if not self.situation.terms.pay_out_by_mandate or (self.closing and self.closing.asks.by_slip):
            return fate
        return fate._replace(day=self.situation.next_draw(self.today))

    def _share_out(self, credit: Sequence[Fate]) -> None:
        """Gives each letter that books a credit its part of what is left on the account."""
        unshared = list(credit)
        for told in self.asking.told:
            entry = told.letter.entry
            if entry and entry.amount < 0:
                spare = -entry.amount - total(amount for _, amount in told.set_off)
                told.own_credit = list(_take(unshared, spare))

    def _collections(self, told: Told) -> list[CollectedOnDate]:
        """The sums for the dates that the letter adds to or has news about."""
        dates = {asked.request.due for asked in told.asked if asked.request.way in COLLECTING}
        draws = [fate for fate in self.fates.ordered if fate.request and fate.request.claim]
        if told.closes:
            dates |= self.changed_dates.keys()
            if not _is_asked_in_full(told):
                dates |= {fate.day for fate in draws}
        if not dates:
            return []
        standing = [fate for fate in self.fates.claims if fate.kind is FateKind.PROMISED]
        amounts = [(fate.day, fate.amount) for fate in (*draws, *standing)]
        for other in self.asking.told:
            amounts += [(request.due, request.amount) for _, request in other.asked if request.way in COLLECTING]
        collections = []
        for due in sorted(day for day in dates if day):
            is_ordered = any(fate.day == due for fate in draws)
            way = Way.MANDATE if is_ordered else self.situation.way_of_collecting(due) or Way.BETALINGSSERVICE_SLIP
            collected = total(amount for day, amount in amounts if day == due)
            if not collected:  # she knows it by the way that was promised, though the mandate may have ended since
                way = self.changed_dates.get(due, way)
            collections.append(CollectedOnDate(due, way, collected))
        return collections


def _set_off_elsewhere(cover: Told) -> list[tuple[Claim, Decimal]]:
    """The claims outside a collected bill that its parts' credits meet, each once."""
    claims: dict[int, Claim] = {}
    amounts: dict[int, Decimal] = {}
    for part in cover.parts:
        for claim, amount in part.set_off:
            if not cover.is_own(claim):
                claims[claim.movement.id] = claim
                amounts[claim.movement.id] = amounts.get(claim.movement.id, ZERO) + amount
    return [(claim, amounts[entry_id]) for entry_id, claim in claims.items()]


def _whole_slips(parts: Sequence[LoweredSlip]) -> list[LoweredSlip]:
    """A slip can be for several claims. It has their sum, and the earliest date on which anything is left."""
    slips: dict[int | date, LoweredSlip] = {}
    for part in parts:
        slip = slips.get(part.name)
        if slip is None or not slip.amount:
            slips[part.name] = part
        elif part.amount:
            slips[part.name] = LoweredSlip(part.document, min(slip.due, part.due), slip.amount + part.amount)
    return list(slips.values())


def _is_kept_for(request: Request, installation_id: int | None, through: date) -> bool:
    if request.way is not Way.KEPT or request.installation_id != installation_id:
        return False
    return request.due is not None and request.due <= through


def _is_asked_in_full(told: Told) -> bool:
    """Whether it is a plain bill, which nothing else on the account has a bearing on."""
    entry = told.letter.entry
    if entry is None or len(told.asked) != 1:
        return False
    request = told.asked[0].request
    return request.amount == entry.amount and request.due == entry.due


def _take(fates: list[Fate], amount: Decimal) -> Iterator[Fate]:
    """Takes that much off the front of the list."""
    while amount and fates:
        fate = fates.pop(0)
        share = min(amount, fate.amount)
        amount -= share
        if share < fate.amount:
            fates.insert(0, fate._replace(amount=fate.amount - share))
        yield fate._replace(amount=share)
