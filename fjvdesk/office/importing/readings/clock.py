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
    def __init__(self, source: Source, today: date) -> None:
        self.source, self.today = source, today
        self.zone = stamps.ZONES["utc" if "UTC" in (source.unit("day"), source.unit("time")) else "danish"]
        self.dates_only = False
        early: list[date | datetime] = []
        for row, cells in source.head:
            with suppress(Refused):
                early.append(self._moment(Record(source, row, cells)))
        local = {each for each in early if isinstance(each, datetime) and not each.tzinfo}
        if source.table.shape == ELVACO and _zone_matters(local):
            self.zone = stamps.ZONES[source.answers.ask(_ZONE)]
        elif local and all(each.time() == time() for each in local):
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
        found = stamps.nearest_midnight(moment, self.zone)
        if found.day > self.today:
            raise Refused(
                f"Datoen {danish.day(found.day)} ligger efter arbejdsdatoen, {danish.day(self.today)}. Ret den."
            )
        return found

    def _moment(self, record: Record) -> date | datetime:
        if not (day := cell_text(record.raw("day"))):
            raise Refused("Datoen mangler. Udfyld den, eller slet rækken.")
        moment = self.source.moment("day", day, record.row)
        if (clock := cell_text(record.raw("time"))) and not (isinstance(moment, datetime) and moment.time() != time()):
            try:
                return stamps.parse_moment(f"{moment:%Y-%m-%d} {clock}")
            except Refused:
                raise record.refusal("time", f"»{clock[:40]}« er ikke et klokkeslæt. Skriv fx 23:00.") from None
        return moment

    def _are_dates(self, earliest: date) -> bool:
        """Midnight on the 31st ends the 30th by the rule, but may well be a date that a program gave a time."""
        if earliest != month_end(earliest):
            return False
        day = danish.day(earliest)
        text = f"Alle tidspunkter er kl. 00:00. Er »{day} 00:00« aflæst ved dagens begyndelse eller ved dens udgang?"
        choices = {"end": "Ved dagens udgang: det er bare en dato", "start": "Ved dagens begyndelse, som der står"}
        return self.source.answers.ask(Question("midnight", "Kl. 00:00", text, choices)) == "end"


def _zone_matters(moments: set[datetime]) -> bool:
    """It does if it moves a reading to another day, or picks another of a day's readings."""
    picks = set()
    for zone in stamps.ZONES.values():
        placed = sorted(((*stamps.nearest_midnight(each, zone), each) for each in moments), reverse=True)
        picks.add(frozenset({day: moment for day, _, moment in placed}.items()))
    return len(picks) > 1
