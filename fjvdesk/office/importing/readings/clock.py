"""Which day a row's date or time stands for."""

from contextlib import suppress
from datetime import date, datetime, time

from fjvdesk.core import danish
from fjvdesk.core.periods import month_end
from fjvdesk.core.problems import Refused
from fjvdesk.exchange import stamps
from fjvdesk.exchange.meter_files import ELVACO
from fjvdesk.exchange.questions import Question
from fjvdesk.exchange.source import Record, Source, cell_text
from fjvdesk.exchange.stamps import Stamp

_ZONE = Question(
    "zone",
    "Tidszone",
    "Filens tidspunkter har ingen tidszone, og den afgør, hvilken aflæsning der er nærmest midnat. Hvordan går uret?",
    {"danish": "Dansk tid med sommertid", "standard": "Dansk normaltid hele året", "utc": "UTC"},
)
_NO_DATE = Question("date", "Aflæst den", "Nogle rækker har ingen rigtig dato. Hvornår er de aflæst?")


class Clock:
    """Reads the dates and times of one file. Its first rows settle the time zone, and what 00:00 means."""

    def __init__(self, source: Source, today: date) -> None:
        self.source = source
        self.today = today
        self.zone = stamps.ZONES["utc" if "UTC" in (source.unit("day"), source.unit("time")) else "danish"]
        self.dates_only = False
        early: list[date | datetime] = []
        for row, cells in source.head:
            with suppress(Refused):
                early.append(self._moment(Record(source, row, cells)))
        local = {moment for moment in early if isinstance(moment, datetime) and not moment.tzinfo}
        if source.table.shape == ELVACO and _zone_matters(local):
            self.zone = stamps.ZONES[source.answers.ask(_ZONE)]
        elif local and all(moment.time() == time() for moment in local):
            self.dates_only = self._are_dates(min(local).date())

    def stamp(self, record: Record) -> Stamp:
        try:
            moment = self._moment(record)
        except stamps.Placeholder as refused:
            if (answer := self.source.answers.offer(_NO_DATE)) is None:
                raise Refused(f"{refused} Eller angiv, hvornår rækker uden dato er aflæst.") from None
            moment = date.fromisoformat(answer)
        if self.dates_only and isinstance(moment, datetime) and moment.time() == time():
            moment = moment.date()
        stamp = stamps.nearest_midnight(moment, self.zone)
        if stamp.day > self.today:
            raise Refused(
                f"Datoen {danish.day(stamp.day)} ligger efter arbejdsdatoen, {danish.day(self.today)}. Ret den."
            )
        return stamp

    def _moment(self, record: Record) -> date | datetime:
        if not (day := cell_text(record.raw("day"))):
            raise Refused("Datoen mangler. Udfyld den, eller slet rækken.")
        moment = self.source.moment("day", day, record.row)
        clock = cell_text(record.raw("time"))
        if clock and not (isinstance(moment, datetime) and moment.time() != time()):
            try:
                return stamps.parse_moment(f"{moment:%Y-%m-%d} {clock}")
            except Refused:
                raise record.refusal("time", f"»{clock[:40]}« er ikke et klokkeslæt. Skriv fx 23:00.") from None
        return moment

    def _are_dates(self, earliest: date) -> bool:
        """Whether times that are all 00:00 are just dates. It is asked if the earliest is at a month's end.

        By the rule, 31.12. 00:00 ends the 30th. But it may well be the date 31.12., which a program gave a time.
        """
        if earliest != month_end(earliest):
            return False
        day = danish.day(earliest)
        text = f"Alle tidspunkter er kl. 00:00. Er »{day} 00:00« aflæst ved dagens begyndelse eller ved dens udgang?"
        choices = {"end": "Ved dagens udgang: det er bare en dato", "start": "Ved dagens begyndelse, som der står"}
        return self.source.answers.ask(Question("midnight", "Kl. 00:00", text, choices)) == "end"


def _zone_matters(moments: set[datetime]) -> bool:
    """Whether the choice of zone moves a reading to another day, or picks another of a day's readings."""
    picks = set()
    for zone in stamps.ZONES.values():
        stamped = [(stamps.nearest_midnight(moment, zone), moment) for moment in moments]
        nearest: dict[date, datetime] = {}
        for stamp, moment in sorted(stamped):
            nearest.setdefault(stamp.day, moment)
        picks.add(frozenset(nearest.items()))
    return len(picks) > 1
