"""Putting a sheet in force, after saying what that does and which issued documents would differ."""

from collections.abc import Callable, Iterator
from datetime import date

from PySide6.QtWidgets import QWidget

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.office.tariffs import heating_years, versions
from fjvdesk.office.tariffs.consequences import Consequences, RepricedOffer, consequences
from fjvdesk.office.yearend.difference import Correction
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import DayEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog
from fjvdesk.ui.widgets.table import Column, Table

_WARNINGS_SHOWN = 4


def ask_to_put_in_force(desk: Desk, sheet: Sheet, edited: int | None, then: Callable[[int], object]) -> None:
    effects = desk.work(
        "Sammenligner dokumenter", lambda office: office.read(consequences, sheet, edited), changes=False
    )
    items: list[QWidget] = [label(warning, "warning") for warning in effects.warnings[:_WARNINGS_SHOWN]]
    if more := effects.warnings[_WARNINGS_SHOWN:]:
        items.append(label(f"… og {danish.count(len(more), 'advarsel', 'advarsler')} mere.", "warning"))
    if effects.differing:
        items += _differing_statements(effects.differing)

    if effects.offers:
        items += _differing_offers(effects.offers)

    def done(sheet_id: int) -> None:
        desk.say(f"Takstbladet er i kraft {effects.period}.")
        then(sheet_id)

    FormDialog(
        desk.window,
        "Sæt takstbladet i kraft",
        Form(items),
        lambda _: desk.run(versions.put_in_force, sheet, edited),
        verb="Sæt i kraft",
        intro=" ".join(_sentences(effects, desk.today)),
        then=done,
        width=640,
    ).open()


def ask_filing_day(desk: Desk, sheet_id: int, filed: date | None, then: Callable[[int], object]) -> None:
    """Asks for the day on which the sheet was filed with Forsyningstilsynet."""
    FormDialog(
        desk.window,
        "Anmeldelse af takstblad",
        Form([Field("day", "Anmeldt den", DayEditor(), required=True)], {"day": filed or desk.today}),
        lambda values: desk.run(versions.record_filing, sheet_id, values["day"]),
        intro="Takster skal anmeldes til Forsyningstilsynet senest den dag, de gælder fra. Her noterer du datoen.",
        then=then,
    ).open()


def _sentences(effects: Consequences, today: date) -> Iterator[str]:
    """What putting the sheet in force does to the other sheets and to what is issued."""
    yield f"Takstbladet bruges til alt, der beregnes for perioden {effects.period}."
    if effects.period.first < today:
        yield "Det gælder altså også bagud."
    yield from map(heating_years.described, effects.moved_years)
    if before := effects.plan.shortened:
        yield f"Takstbladet fra {danish.day(before.period.first)} slutter så {danish.day(effects.period.first - DAY)}."
    if replaced := effects.plan.replaced:
        yield f"Det erstatter udgave {replaced.number}, som gemmes."
    for dropped in effects.plan.dropped:
        yield f"Takstbladet {dropped.period} har et andet varmeår og bruges ikke længere."
    if effects.instalments:
        bills = danish.count(effects.instalments, "udstedt acontorate", "udstedte acontorater")
        yield f"{bills} i perioden ændres ikke. En forskel udlignes på de næste rater eller på årsopgørelsen."
    if effects.invoices:
        yield "Udstedte fakturaer og gebyrer ændres ikke. Er prisen forkert, så kreditér dem under Dokumenter."


def _differing_statements(corrections: list[Correction]) -> list[QWidget]:
    columns: list[Column[Correction]] = [
        Column("Opgørelse nr.", lambda correction: ", ".join(map(str, correction.numbers))),
        Column("Adresse", lambda correction: correction.site.street, stretch=True),
        Column("Forskel, kr.", lambda correction: "kan ikke beregnes" if correction.obstacle else correction.change, 2),
    ]
    table = Table("Opgørelser, der afviger", columns)
    table.set_rows(corrections)
    table.setMinimumHeight(180)
    counted = danish.count(
        sum(len(correction.numbers) for correction in corrections), "udstedt opgørelse", "udstedte opgørelser"
    )
    return [label(f"{counted} vil ikke længere passe. Du retter dem bagefter under Takster › Mere.", "strong"), table]


def _differing_offers(offers: list[RepricedOffer]) -> list[QWidget]:
    columns: list[Column[RepricedOffer]] = [
        Column("Tilbud nr.", lambda offer: offer.number),
        Column("Adresse", lambda offer: offer.address, stretch=True),
        Column("Forskel, kr.", lambda offer: "kan ikke beregnes" if offer.change is None else offer.change, 2),
    ]
    table = Table("Tilbud, der afviger", columns)
    table.set_rows(offers)
    table.setMinimumHeight(120)
    text = f"{len(offers)} tilbud ville have fået en anden pris. Et sendt tilbud gælder, til du sender en ny version."
    return [label(text, "strong"), table]
