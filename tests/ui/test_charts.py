from datetime import date, timedelta
from decimal import Decimal as D

from PySide6.QtCore import QPoint, QPointF, Qt

from fjvdesk.ui.budget.overview import OverviewPage
from fjvdesk.ui.widgets.chart_shapes import Drawing, Series, Zone, curve
from tests.support.town import add_house, add_reading


def test_bars_stand_on_a_scale_of_round_figures_from_zero():
    drawing = Drawing(["jan", "feb"], bars=[Series("", [D(2600), None], "accent")])

    assert drawing.ticks(6) == [0, 500, 1000, 1500, 2000, 2500, 3000]


def test_the_neutral_zone_takes_less_than_half_the_plot():
    drawing = Drawing(["jan"], lines=[Series("", [D(33)], "accent")], zones=[Zone("", [D(30)], [D(37)], "good")])

    foot, *_, top = drawing.ticks(6)

    assert foot < 30 and top > 37 and top - foot > 2 * 7


def test_a_curve_never_swings_past_its_points():
    box = curve([QPointF(0, 0), QPointF(10, 0), QPointF(20, 90), QPointF(30, 100), QPointF(40, 100)]).boundingRect()

    assert (round(box.top(), 6), round(box.bottom(), 6)) == (0, 100)


def a_house_that_leaks_from_10_december(books):
    """Read daily from 31 October: 70 kWh and 2 m³ at 70 and 40 °C, and from the leak 6 m³ at 70 and 60 °C."""
    house = add_house(books, unit="kWh")
    add_reading(books, house.meter, date(2025, 12, 31), 0, 0, 0, 0)
    energy, volume, e9 = 14000, 400, 16000
    for number in range(62):
        day = date(2026, 10, 31) + timedelta(number)
        add_reading(books, house.meter, day, energy, volume, volume * 70, e9)
        water, returned = (6, 60) if day >= date(2026, 12, 9) else (2, 40)
        energy, volume, e9 = energy + 70, volume + water, e9 + water * returned
    return house


def test_a_leak_is_found_by_pointing_at_a_month_and_zooming_to_its_days(user, office):
    office.run(a_house_that_leaks_from_10_december)
    user.open(office)
    user.select("Ejendomme", "Havnegade 12")
    (page,) = user.visible(OverviewPage)
    user.fill("År", "2026")
    page.year.box.activated.emit(0)
    plot = page.charts[0].plot
    december = QPoint(round(plot.frame.x(11)), 40)

    user.qtbot.mouseMove(plot, december)
    assert plot.accessibleDescription().startswith("December 2026: 2026 2,170 MWh")
    user.qtbot.mouseClick(plot, Qt.MouseButton.LeftButton, pos=december)
    user.settle()

    days = user.front
    assert "01.12.2026" in days.dates.text() and "31.12.2026" in days.dates.text()
    assert "Fra 10.12.2026 løber der 6,00 m³ vand gennem måleren om dagen mod 2,00 m³ før." in user.text()
    user.press(Qt.Key.Key_Home)
    for _ in range(9):
        user.press(Qt.Key.Key_Right)
    user.press(Qt.Key.Key_Plus)
    user.look("days")
    assert days.period.days == 14
    assert days.heat.plot.accessibleDescription() == "tors. 10.12.2026: Aflæst 0,070 MWh"
    assert days.water.plot.accessibleDescription() == "tors. 10.12.2026: Aflæst 6,00 m³"
    assert days.temperature.plot.accessibleDescription().startswith("tors. 10.12.2026: Målt 60,0 °C; Neutralområde")

    for _ in range(4):
        user.click("Tidligere")
    assert "ikke aflæst hver dag" in user.text() and "Beregnet" in days.water.legend.text()
    assert user.flaws() == []
