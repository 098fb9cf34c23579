"""The year's mean temperatures on the register's rows. They are kept as if they had been typed for each tenant."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property

from fjvdesk.billing.pricing.motivation import Temperatures
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import DAY, Period, year_name
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record
from fjvdesk.office.importing.readings.columns import ReadingColumns
from fjvdesk.office.importing.readings.given import GivenMeans, checked_means, temperature
from fjvdesk.office.importing.readings.titles import MEAN_RETURN, MEAN_SUPPLY, Edge, TitledRegister
from fjvdesk.office.importing.register.groups import Turn
from fjvdesk.office.importing.work.pending import Fact, PendingChanges

_YEARS_OFFERED = 3


class RegisterTemperatures:
    """Temperatures that cannot be right are left out and named, but their customer comes in."""

    def __init__(self, pending: PendingChanges, columns: ReadingColumns) -> None:
        self.pending = pending
        self.books = pending.job.books
        self.columns = columns
        self.given = GivenMeans(pending)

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
        if phrase := self.given.keep(installation.id, days, means):
            yield phrase

    def _means(self, records: Sequence[Record]) -> Temperatures:
        """One tenant's mean temperatures. They are empty if every row has E9, since the meters' own registers are more
        exact.
        """
        if all(self.columns.advance(record, TitledRegister.E9) for record in records):
            return Temperatures()
        return checked_means(self._mean(records, MEAN_SUPPLY), self._mean(records, MEAN_RETURN))

    def _mean(self, records: Sequence[Record], key: str) -> Decimal | None:
        """Several meters' temperatures are weighed by the water that went through each."""
        measured = [(record, mean) for record in records if (mean := temperature(record, key))]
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
