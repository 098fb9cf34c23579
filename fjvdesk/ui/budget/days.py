"""Dag for dag: an installation's heat, water and temperature by day, in charts that move and zoom together."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import partial

from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.units import DECIMALS
from fjvdesk.office.budget.daily_use import DailyUse, daily_use
from fjvdesk.office.budget.overview import PropertyOverview
from fjvdesk.office.supply import parties
from fjvdesk.ui.budget.charts import draw_temperatures, temperature_title
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.icons import Icon, Mark
from fjvdesk.ui.widgets.basics import button, column, guarded, label, row
from fjvdesk.ui.widgets.cards import Notice
from fjvdesk.ui.widgets.chart import Chart
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.editors import ChoiceEditor

_LENGTHS = {14: "14 dage", 31: "1 måned", 62: "2 måneder", 183: "Et halvt år", 366: "Et år"}
_A_MONTH = 31
_TWO_MONTHS = 62
_WEEKDAYS = ("man.", "tirs.", "ons.", "tors.", "fre.", "lør.", "søn.")
_HOW = "Peg på en dag, eller brug piletasterne. Musehjulet, + og − zoomer."
_SPREAD = (
    "Måleren er ikke aflæst hver dag her. De grå dage er fordelt efter graddage mellem aflæsningerne, eller skønnet."
)


class DaysDialog(PanelDialog):
    """Opens on a month, or without one on the last two months that are read."""

    def __init__(
        self, desk: Desk, installation_id: int, summary: PropertyOverview, read: Period, month: Period | None
    ) -> None:
        site = desk.read(parties.sites, [installation_id])[installation_id]
        super().__init__(desk, f"Dag for dag: {site.street}")
        self._installation_id = installation_id
        self._rule = summary.rule
        self._unit = summary.sold_in
        self._read = read
        self.period = read
        self.dates = label(role="strong", wrap=False)
        self.length = ChoiceEditor(_LENGTHS)
        self.length.box.setAccessibleName("Periodens længde")
        self.length.box.setMinimumContentsLength(10)
        self.length.box.activated.connect(guarded(self, self._length_chosen))
        self.earlier = button("&Tidligere", partial(self._move, -1), icon=Icon.BACK)
        self.later = button("&Senere", partial(self._move, 1), icon=Icon.NEXT)
        self.notice = Notice(Mark.INFO, "")
        self.heat = Chart(f"Varme, {self._unit}")
        self.water = Chart("Vand gennem måleren, m³")
        self.temperature = Chart("")
        self.charts = (self.heat, self.water, self.temperature)
        for chart in self.charts:
            chart.plot.zooms = True
            chart.plot.setMinimumHeight(70)
            chart.plot.zoomed.connect(self._zoom)
            chart.plot.pointed_at.connect(self._point_at)
        content = column(row(self.dates, None, self.length, self.earlier, self.later), self.notice)
        for chart in self.charts:
            content.addWidget(chart, 1)
        self.arrange([content], [label(_HOW, "muted", wrap=False), None], 1040, 660)
        if month:
            self._show(month.first, _A_MONTH)
        else:
            self._show(read.last, _TWO_MONTHS)
        self.water.plot.setFocus()

    def _show(self, first: date, length: int) -> None:
        """Shows so many days from `first`, moved as far as it takes to stay within the days that are read."""
        days_after_first = timedelta(length - 1)
        first = max(min(first, self._read.last - days_after_first), self._read.first)
        self.period = Period(first, min(first + days_after_first, self._read.last))
        self.length.set_value(length)
        self.dates.setText(str(self.period))
        self.earlier.setEnabled(self.period.first > self._read.first)
        self.later.setEnabled(self.period.last < self._read.last)
        use = self.desk.read(daily_use, self._installation_id, self.period, self._unit, self._rule)
        self._draw(use)
        self.notice.say(*_finding(use))

    def _draw(self, use: DailyUse) -> None:
        dates = [day_use.day for day_use in use.days]
        labels = _labels(dates)
        names = [f"{_WEEKDAYS[day.weekday()]} {danish.day(day)}" for day in dates]
        self.heat.begin(labels, names=names, unit=self._unit, decimals=DECIMALS[self._unit])
        _bars(self.heat, use, [day_use.energy for day_use in use.days])
        self.water.begin(labels, names=names, unit="m³", decimals=2)
        _bars(self.water, use, [day_use.water for day_use in use.days])
        self.temperature.title.setText(temperature_title(use.temperatures))
        self.temperature.begin(labels, names=names, unit="°C", decimals=1)
        draw_temperatures(self.temperature, use.temperatures)

    def _point_at(self, position: int | None) -> None:
        for chart in self.charts:
            chart.plot.point_at(position)

    def _move(self, direction: int) -> None:
        length = self.length.value()
        self._show(self.period.first + timedelta(direction * length), length)

    def _length_chosen(self) -> None:
        length = self.length.value()
        self._show(self.period.last - timedelta(length - 1), length)

    def _zoom(self, closer: bool) -> None:
        """Takes the next length, and keeps the day that is pointed at in its place."""
        lengths = list(_LENGTHS)
        step = lengths.index(self.length.value()) + (-1 if closer else 1)
        if not 0 <= step < len(lengths):
            return
        position = self.water.plot.pointed
        if position is None:
            position = self.period.days // 2
        day = self.period.first + timedelta(position)
        days_before = lengths[step] * (2 * position + 1) // (2 * self.period.days)
        self._show(day - timedelta(days_before), lengths[step])
        self._point_at((day - self.period.first).days)


def _labels(days: Sequence[date]) -> list[str]:
    """Each day's date, or over a long period each month's name at its first day."""
    if len(days) <= _TWO_MONTHS:
        return [f"{day:%d.%m.}" for day in days]
    return [danish.MONTHS[day.month - 1][:3] if day.day == 1 else "" for day in days]


def _bars(chart: Chart, use: DailyUse, figures: Sequence[Decimal | None]) -> None:
    read = []
    spread = []
    for day_use, figure in zip(use.days, figures, strict=True):
        read.append(figure if day_use.is_read else None)
        spread.append(None if day_use.is_read else figure)
    chart.bars(("Aflæst", read, "accent"), ("Beregnet", spread, "edge"))


def _finding(use: DailyUse) -> tuple[Mark, str]:
    """What the days say. There is always a sentence, so that the charts stay where they are."""
    if surge := use.surge:
        return Mark.WARNING, (
            f"Fra {danish.day(surge.day)} løber der {danish.number(surge.after, 2)} m³ vand gennem måleren om dagen "
            f"mod {danish.number(surge.before, 2)} m³ før. Det kan være en utæthed, en ventil, der hænger, eller kulde."
        )
    if any(day_use.water is not None and not day_use.is_read for day_use in use.days):
        return Mark.INFO, _SPREAD
    if any(day_use.water is not None for day_use in use.days):
        return Mark.INFO, "Der er ikke fundet noget varigt spring i vandmængden i perioden."
    if any(day_use.energy is not None for day_use in use.days):
        return Mark.INFO, "Måleren er ikke aflæst med m³ i perioden, så vandmængden kan ikke vises."
    return Mark.INFO, "Der er ingen aflæsninger i perioden."
