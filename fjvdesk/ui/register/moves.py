"""The dialogs for a move, for completing one, and for leaving the utility."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.office.moves import move_standing, recording
from fjvdesk.office.moves.recording import Address, Move
from fjvdesk.office.register import readings
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.customer_fields import POSTAL, WhoFields
from fjvdesk.ui.register.meters import fee_fields
from fjvdesk.ui.register.reading_fields import MeterFields
from fjvdesk.ui.register.readings import follow_day
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import DayEditor, FlagEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_FORWARDING = {"address": "Ny adresse", "postcode": "Postnr.", "town": "By", "country": "Land"}


class Departure:
    """The form for the leaver's side: the last day, the readings, the forwarding address and the fee."""

    def __init__(
        self, desk: Desk, installation_id: int, day: date | None = None, more: Sequence[Field | str] = ()
    ) -> None:
        """A `day` that is given cannot be changed."""
        self.desk, self.installation_id, self._day = desk, installation_id, day
        needs = desk.read(readings.needs_on, day or desk.today)
        self.meters = [MeterFields(each, needs) for each in desk.read(readings.meters_at, installation_id)]
        self.eve = desk.read(move_standing.eve, installation_id, day or desk.today)
        self._heading = label(role="heading")
        when = Field(
            "day",
            "Sidste dag",
            DayEditor(),
            True,
            "Den sidste dag, fraflytteren betaler for. Aflæsningen kan indtastes senere.",
        )
        self.form = Form(
            [
                when,
                *(item for each in self.meters for item in each.items),
                self._heading,
                *(Field(key, _FORWARDING[key], TextEditor("Danmark" * (key == "country"))) for key in POSTAL),
                *fee_fields(self.eve.fees, charged=day is None and not self.eve.vacant),
                *more,
            ],
            {"day": day or desk.today},
        )
        when.editor.setEnabled(day is None)
        when.editor.changed.connect(self._follow)
        self._follow()

    def move(self, values: Values) -> Move:
        day = values["day"]
        typed = {meter.id: meter.final(values, day) for meter in self.meters if meter.reading(values, day)}
        forwarding = Address(*(values.get(key, "") for key in POSTAL))
        return Move(day, None, typed, values.get("fee"), None if forwarding == Address() else forwarding)

    def open(self, title: str, verb: str, save: Callable[[Values], object], outcome: Callable[[Values], str]) -> None:
        """The move's standing follows, unless it is showing already."""
        from fjvdesk.ui.register.move_list import show_moves

        def submit(values: Values) -> object:
            save(values)
            return values["day"]

        then = None if self._day else lambda day: show_moves(self.desk, self.installation_id, day)
        FormDialog(self.desk.window, title, self.form, submit, verb=verb, outcome=outcome, then=then).open()

    def _follow(self) -> None:
        if (day := self.form.value("day")) is None:
            return
        follow_day(self.form, self.meters, day)
        self.eve = self.desk.read(move_standing.eve, self.installation_id, day)
        leaver = self.eve.leaver
        self._heading.setText(f"Fraflytter: {leaver.name}" if leaver else "")
        self._heading.setVisible(leaver is not None and not self.eve.vacant)
        for key in POSTAL:
            self.form.show_field(key, leaver is not None and not self.eve.vacant)
        if "fee" in self.form.fields:
            self.form.show_field("fee", leaver is not None and not self.eve.charged)


def new_move(desk: Desk, installation_id: int) -> None:
    who = WhoFields(desk, "Hvem flytter ind", ("name", "phone", "email"), {"nobody": "Ingen: ejeren betaler"})
    owns = Field("owns", "", FlagEditor("Indflytteren bliver også ejer"))
    here = Field("here", "", FlagEditor("Send kundens breve til denne adresse"))
    departure = Departure(desk, installation_id, more=["Indflytter", *who.fields, owns, here])
    form = departure.form

    def follow() -> None:
        form.show_field("owns", form.value("who") != "nobody")
        form.show_field("here", form.value("who") == "known")

    def save(values: Values) -> None:
        arrival = {"newcomer_owns": values.get("owns", False), "letters_here": values.get("here", False)}
        move = replace(departure.move(values), newcomer=who.anybody(values), **arrival)
        desk.run(recording.record_move, installation_id, move)

    def outcome(values: Values) -> str:
        leaver, day = departure.eve.leaver, values["day"]
        after = f"{'Ejeren' if values['who'] == 'nobody' else 'Indflytteren'} betaler fra {danish.day(day + DAY)}."
        return (
            f"{leaver.name} betaler til og med {danish.day(day)}; senere rater krediteres. {after}" if leaver else after
        )

    who.attach(form)
    form.set_values({"here": True})
    form.fields["who"].editor.changed.connect(follow)
    follow()
    departure.open("Flytning", "Registrér flytning", save, outcome)


def complete_move(desk: Desk, installation_id: int, day: date) -> None:
    departure = Departure(desk, installation_id, day)
    departure.open(
        "Flytning: aflæsning og ny adresse",
        "Gem",
        lambda values: desk.run(recording.complete_move, installation_id, departure.move(values)),
        lambda _: "",
    )


def leave_utility(desk: Desk, installation_id: int) -> None:
    if any(each.ends_supply for each in desk.read(move_standing.handovers, installation_id)):
        raise Refused("Ejendommen er allerede udtrådt. Se under Mere › Flytninger.")
    departure = Departure(desk, installation_id)
    departure.open(
        "Udtrædelse af værket",
        "Registrér udtrædelse",
        lambda values: desk.run(recording.leave_utility, installation_id, departure.move(values)),
        lambda values: (
            f"Måleren tages ned, alle bidrag ophører efter {danish.day(values['day'])}, og senere rater krediteres."
        ),
    )
