"""What every screen shares: marks that do not rest on colour, notices, and things that stay where they are."""

from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QPushButton, QTabBar

from fjvdesk.office.session.todo import Place
from fjvdesk.ui.icons import Icon, Mark, icon
from fjvdesk.ui.theme import apply_theme, colour, tint
from fjvdesk.ui.widgets.cards import Notice
from fjvdesk.ui.widgets.table import Column, Table
from tests.support.town import add_house, add_reading
from tests.support.yearend import read_house


@pytest.fixture(params=["light", "dark"])
def theme(request, qapp):
    palette, style = qapp.palette(), qapp.styleSheet()
    apply_theme(qapp, request.param)
    yield request.param
    qapp.setPalette(palette)
    qapp.setStyleSheet(style)


def luminance(shade):
    """As WCAG 2 defines it."""
    parts = (shade.redF(), shade.greenF(), shade.blueF())
    red, green, blue = (part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(ink, ground):
    darker, lighter = sorted((luminance(ink), luminance(ground)))
    return (lighter + 0.05) / (darker + 0.05)


def picture(shape, tone=None):
    image = icon(shape, tone).pixmap(24, 24).toImage()
    return bytes(image.constBits())


def test_every_text_can_be_read_on_its_ground_and_icons_follow_the_theme(theme):
    inks = ["text", "muted", "accent", "good", "warning", "bad"]
    pairs = [(colour(ink), colour(ground)) for ink in inks for ground in ("base", "window", "stripe")]
    pairs += [(colour("text"), ground) for ground in (colour("selection"), *map(tint, inks))]

    assert min(contrast(ink, ground) for ink, ground in pairs) >= 4.5
    disc = icon(Mark.DONE).pixmap(32, 32).toImage()
    assert disc.pixelColor(16, 7) == colour("good")


def test_no_two_marks_or_icons_look_alike_in_one_colour(qapp):
    shapes = [*Mark, *Icon]

    assert len({picture(shape, "text") for shape in shapes}) == len(shapes)


def test_a_wide_table_marks_its_bad_row_and_keeps_an_amount_near_its_name(qtbot):
    columns = [Column("Navn", lambda row: row[0], stretch=True), Column("Beløb", lambda row: row[1], 2)]
    table = Table("Konti", columns)
    qtbot.addWidget(table)
    table.model.tone = lambda row: "bad" if row[1] < 0 else None
    table.resize(1300, 200)
    table.show()
    table.set_rows([("Varmesalg", Decimal(5)), ("Moms", Decimal(-5))])

    marks = [table.model.data(table.model.index(line, 0), Qt.ItemDataRole.DecorationRole) for line in (0, 1)]
    assert marks == [icon(Mark.NONE), icon(Mark.BAD)]
    assert table.view.columnViewportPosition(1) < 300

    table.resize(400, 200)
    QApplication.processEvents()
    assert table.view.horizontalHeader().length() == table.view.viewport().width()


def test_a_narrow_table_drops_its_optional_column_before_it_cuts_an_address(qtbot):
    street = "Hybenrosevænget 7"
    columns = [
        Column("Adresse", lambda _: street, stretch=True),
        Column("Kunde", lambda _: "Åse Bækgård", stretch=True, optional=True),
        Column("Beløb", lambda _: Decimal(5), 2),
    ]
    table = Table("Opgørelser", columns)
    qtbot.addWidget(table)
    table.set_rows([1])
    table.show()

    for width, is_dropped in ((340, False), (260, True), (600, False)):
        table.resize(width, 200)
        QApplication.processEvents()
        assert table.view.isColumnHidden(1) == is_dropped
        assert table.view.columnWidth(0) > table.fontMetrics().horizontalAdvance(street) + 10


def place_of(widget):
    return widget.mapToGlobal(QPoint()), widget.size()


def test_neither_the_to_do_list_nor_a_message_moves_anything(user, office):
    house = office.run(add_house)
    user.open(office).go(Place("register", house.installation))
    user.settle()
    agenda = user.window.workspace.agenda
    still = [agenda.toggle, user.table("Ejendomme")]
    before = list(map(place_of, still))

    user.click("Huskeliste")
    user.qtbot.waitUntil(lambda: "Dobbeltklik" in user.text())
    assert list(map(place_of, still)) == before
    user.press(Qt.Key.Key_Escape)
    assert not agenda.isVisible()

    user.menu("Indbetaling")
    buttons = user.visible(QPushButton)
    before = list(map(place_of, buttons))
    user.fill("Beløb", "mange")
    user.type("\n")
    assert "mange" in user.text()
    assert list(map(place_of, buttons)) == before


def steps(user):
    (bar,) = (bar for bar in user.visible(QTabBar) if bar.accessibleName() == "Trin")
    return [bar.accessibleTabName(step).partition(",")[0] for step in range(bar.count())]


def test_statements_with_one_cause_are_freed_by_one_button_and_the_step_gets_its_tick(user, office):
    office.run(read_house)
    for number in (2, 4, 6):
        unread = office.run(add_house, "Åse Bækgård", f"Havnegade {number}")
        office.run(add_reading, unread.meter, date(2025, 12, 31), "100", "2000", "136000", "66000")
        office.run(add_reading, unread.meter, date(2026, 10, 31), "113", "2340", "159120", "77220")
    user.open(office)
    user.tab("Afregning")
    user.tab("2")
    user.look("blocked")
    assert steps(user)[:2] == ["Aflæsninger: blokeret", "Kontrol: blokeret"]
    causes = [notice.label.text() for notice in user.visible(Notice) if notice.mark is Mark.BAD]
    assert causes == ["3 opgørelser: En aflæsning mangler eller kan ikke passe."]

    user.click("Indtast eller skøn dem")
    user.fill("Brug skønnet, hvor intet er skrevet", True)
    user.click("Gem")

    assert steps(user)[0] == "Aflæsninger: færdigt"
    assert steps(user)[3:] == ["Udsted: ikke færdigt", "Send ud: ikke færdigt"]
    user.tab("4")
    user.click("Udsted 4 opgørelser")
    user.click("Udsted")
    assert steps(user)[1:] == ["Kontrol: færdigt", "Gennemsyn: færdigt", "Udsted: færdigt", "Send ud: ikke færdigt"]
