"""Keeping a file's mean temperatures as if they had been typed."""

from decimal import Decimal
from functools import cached_property

from fjvdesk.billing.pricing.motivation import COLDEST, HOTTEST, Temperatures
from fjvdesk.core import danish
from fjvdesk.core.money import rounded
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.source import Record
from fjvdesk.office.importing.work.pending import Fact, PendingChanges, load
from fjvdesk.store.bulk import grouped
from fjvdesk.store.tables.metering import GivenTemperatures


class GivenMeans:
    def __init__(self, pending: PendingChanges) -> None:
        self.pending = pending

    def keep(self, installation_id: int, days: Period, means: Temperatures) -> str:
        """Adds or mends the temperatures of those days. Gives a phrase for them, unless they were on file already."""
        values = {"supply": means.supply, "returned": means.returned, "last_day": days.last}
        earlier = self.on_file(installation_id, days)
        if earlier is None:
            self.pending.add(GivenTemperatures, installation_id=installation_id, first_day=days.first, **values)
        else:
            if earlier.last_day == days.last:
                values = {key: value for key, value in values.items() if value is not None}
            if not self.pending.change(GivenTemperatures, earlier, values):
                return ""
        named = (("fremløb", means.supply), ("retur", means.returned))
        phrases = [f"{name} {danish.number(mean)} °C" for name, mean in named if mean is not None]
        return f"{danish.listing(phrases)} for {days}"

    def on_file(self, installation_id: int, days: Period) -> Fact | None:
        """The temperatures that those of the days replace: they end on the same day, or are the same year's so far.

        Any other overlap is refused.
        """
        overlapping = [given for given in self._stored.get(installation_id, ()) if _period(given).overlap(days)]
        for given in overlapping:
            is_year_so_far = given.first_day == days.first and given.last_day < days.last
            if given.last_day == days.last or (is_year_so_far and len(overlapping) == 1):
                return given
        if overlapping:
            raise Refused(f"Der er allerede temperaturer for {_period(overlapping[0])}.")
        return None

    @cached_property
    def _stored(self) -> dict[int, list[Fact]]:
        return grouped(load(self.pending.job.books, GivenTemperatures), lambda given: given.installation_id)


def _period(given: Fact) -> Period:
    return Period(given.first_day, given.last_day)


def checked_means(supply: Decimal | None, returned: Decimal | None) -> Temperatures:
    if supply is not None and returned is not None and returned >= supply:
        raise Refused("Returtemperaturen skal være lavere end fremløbet.")
    return Temperatures(supply, returned)


def temperature(record: Record, key: str) -> Decimal | None:
    """A row's mean temperature. A 0 counts as none, since old systems write it where nothing was measured."""
    mean = record.number(key, 2)
    if not mean:
        return None
    if not COLDEST <= mean <= HOTTEST:
        raise record.refusal(key, f"Temperaturen skal ligge mellem {COLDEST} og {HOTTEST} °C.")
    return rounded(mean) if mean != rounded(mean) else mean
