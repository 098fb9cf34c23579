"""The year's mean temperatures on the register's rows. They are kept as if they had been typed for each tenant."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property

from fjvdesk.billing.pricing.motivation import COLDEST, HOTTEST, Temperatures
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record
from fjvdesk.office.importing.readings.columns import ReadingColumns
from fjvdesk.office.importing.readings.titles import MEAN_RETURN, MEAN_SUPPLY, Edge, TitledRegister
from fjvdesk.office.importing.register.groups import Turn
from fjvdesk.office.importing.work.pending import Fact, PendingChanges, load
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.metering import GivenTemperatures

_YEARS_OFFERED = 3


class RegisterTemperatures:
    """Temperatures that cannot be right are left out and named, but their customer comes in."""

    def __init__(self, pending: PendingChanges, columns: ReadingColumns) -> None:
        self.pending = pending
        self.books = pending.job.books
        self.columns = columns

    def keep(self, installation: Fact, turns: Sequence[Turn]) -> Iterator[str]:
        """Gives a phrase for each tenant whose temperatures are new."""
        source = self.columns.source
        if not source.has(MEAN_SUPPLY) and not source.has(MEAN_RETURN):
            return
        for turn in turns:
            try:
                yield from self._keep_turn(installation, turn)
            except Refused as refused:
                fault = f"Installation {installation.number}: {refused} Temperaturerne er udeladt."
                self.pending.job.report.lack(turn.row.record.row, fault)

    def _keep_turn(self, installation: Fact, turn: Turn) -> Iterator[str]:
        means = self._means([row.record for row in turn.rows])
        if means == Temperatures():
            return
        days = self._days.overlap(turn.days)
        if days is None:
            return
        values = {"supply": means.supply, "returned": means.returned}
        earlier = self._on_file(installation, days)
        if earlier is None:
            self.pending.add(
                GivenTemperatures, installation_id=installation.id, first_day=days.first, last_day=days.last, **values
            )
        else:
            given = {key: mean for key, mean in values.items() if mean is not None}
            if not self.pending.change(GivenTemperatures, earlier, given):
                return
        named = (("fremløb", means.supply), ("retur", means.returned))
        phrases = [f"{name} {danish.number(mean)} °C" for name, mean in named if mean is not None]
        yield f"{danish.listing(phrases)} for {days}"

    def _means(self, records: Sequence[Record]) -> Temperatures:
        """One tenant's mean temperatures. They are empty if every row has E9, since the meters' own registers are more
        exact.
        """
        if all(self.columns.advance(record, TitledRegister.E9) for record in records):
            return Temperatures()
        supply = self._mean(records, MEAN_SUPPLY)
        returned = self._mean(records, MEAN_RETURN)
        if supply is not None and returned is not None and returned >= supply:
            raise Refused("Returtemperaturen skal være lavere end fremløbet.")
        return Temperatures(supply, returned)

    def _mean(self, records: Sequence[Record], key: str) -> Decimal | None:
        """Several meters' temperatures are weighed by the water that went through each."""
        measured = [(record, mean) for record in records if (mean := _temperature(record, key))]
        if not measured:
            return None
        if len({mean for _, mean in measured}) == 1:
            return measured[0][1]
        weighed = Decimal(0)
        water = Decimal(0)
        for record, mean in measured:
            volume = self.columns.advance(record, TitledRegister.VOLUME)
            if volume is None:
                raise Refused("Målerne har hver sin temperatur, og uden deres m³ kan gennemsnittet ikke beregnes.")
            weighed += mean * volume
            water += volume
        return rounded(weighed / water)

    def _on_file(self, installation: Fact, days: Period) -> Fact | None:
        """The temperatures on file that end on the same day, and so hold for the same statement. Any other overlap is
        refused.
        """
        for given in self._stored_temperatures.get(installation.id, ()):
            period = Period(given.first_day, given.last_day)
            if period.last == days.last:
                return given
            if period.overlap(days):
                raise Refused(f"Der er allerede temperaturer for {period}.")
        return None

    @cached_property
    def _stored_temperatures(self) -> dict[int, list[Fact]]:
        return grouped(load(self.books, GivenTemperatures), lambda given: given.installation_id)

    @cached_property
    def _days(self) -> Period:
        """The heating year up to the list's last reading. For a list without one, the year is asked."""
        tariff = self.books.tariff
        ends = [occasion for occasion in self.columns.occasions if occasion.title.edge != Edge.START]
        if read_on := [occasion.day for occasion in ends if occasion.day]:
            last = max(read_on)
            return Period(tariff.year(tariff.year_of(last)).first, last)
        ended = tariff.year_of(self.books.today + DAY) - 1
        years = {str(year): year_name(tariff.year(year)) for year in range(ended + 1, ended - _YEARS_OFFERED, -1)}
        text = "Hvilket varmeår er temperaturerne gennemsnit for?"
        answer = self.columns.source.answers.offer(Question("temperatures", "Temperaturer", text, years, str(ended)))
        if answer is None:
            raise Refused("Listen siger ikke, hvilket varmeår temperaturerne er fra.")
        return tariff.year(int(answer))


def _temperature(record: Record, key: str) -> Decimal | None:
    """A row's mean temperature. A 0 counts as none, since old systems write it where nothing was measured."""
    mean = record.number(key, 2)
    if not mean:
        return None
    if not COLDEST <= mean <= HOTTEST:
        raise record.refusal(key, f"Temperaturen skal ligge mellem {COLDEST} og {HOTTEST} °C.")
    return rounded(mean) if mean != rounded(mean) else mean
