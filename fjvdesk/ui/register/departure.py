"""The leaver's side of a move: the form that a move, its completion and leaving the utility share."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QWidget

from fjvdesk.office.moves import move_standing, recording
from fjvdesk.office.moves.recording import Address, Move
from fjvdesk.office.register import readings
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.customer_fields import POSTAL
from fjvdesk.ui.register.meters import fee_fields
from fjvdesk.ui.register.reading_fields import MeterFields
from fjvdesk.ui.register.readings import follow_day
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import DayEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


class Departure:
    """The form for the last day, the readings, the forwarding address and the fee."""

    def __init__(
        self, desk: Desk, installation_id: int, day: date | None = None, more: Sequence[Field | str] = ()
    ) -> None:
        """`more` is added at the end of the form. A `day` that is given cannot be changed."""
        self.desk = desk
        self.installation_id = installation_id
        needs = desk.read(readings.needs_on, day or desk.today)
        self.meters = [MeterFields(meter, needs) for meter in desk.read(readings.meters_at, installation_id)]
        self.eve = desk.read(move_standing.eve, installation_id, day or desk.today)
        self._heading = label(role="heading")
        hint = "Den sidste dag, fraflytteren betaler for. Aflæsningen kan indtastes senere."
        last_day = Field("day", "Sidste dag", DayEditor(), required=True, hint=hint)
        items: list[Field | str | QWidget] = [last_day]
        for meter in self.meters:
            items += meter.items
        items += [
            self._heading,
            Field("address", "Ny adresse", TextEditor()),
            Field("postcode", "Postnr.", TextEditor()),
            Field("town", "By", TextEditor()),
            Field("country", "Land", TextEditor("Danmark")),
            *fee_fields(self.eve.fees, charged=day is None and not self.eve.vacant),
            *more,
        ]
        self.form = Form(items, {"day": day or desk.today})
        last_day.editor.setEnabled(day is None)
        last_day.editor.changed.connect(self._follow_day)
        self._follow_day()

    def move(self, values: Values) -> Move:
        """The move that the form describes, as yet without a newcomer."""
        day = values["day"]
        final_readings = {}
        for meter in self.meters:
            if meter.reading(values, day):
                final_readings[meter.id] = meter.final(values, day)
        forwarding = Address(*(values.get(name, "") for name in POSTAL))
        return Move(
            last_day=day,
            readings=final_readings,
            fee=values.get("fee"),
            forwarding=None if forwarding == Address() else forwarding,
        )

    def _follow_day(self) -> None:
        """Shows the meters, the leaver and the fee that belong to the day typed."""
        day = self.form.value("day")
        if day is None:
            return
        follow_day(self.form, self.meters, day)
        self.eve = self.desk.read(move_standing.eve, self.installation_id, day)
        leaver = self.eve.leaver
        somebody_leaves = leaver is not None and not self.eve.vacant
        self._heading.setText(f"Fraflytter: {leaver.name}" if leaver else "")
        self._heading.setVisible(somebody_leaves)
        for name in POSTAL:
            self.form.show_field(name, somebody_leaves)
        if "fee" in self.form.fields:
            self.form.show_field("fee", leaver is not None and not self.eve.charged)


def complete_move(desk: Desk, installation_id: int, day: date) -> None:
    """Asks for the reading and the new address of a move that is recorded already."""
    departure = Departure(desk, installation_id, day)

    def submit(values: Values) -> None:
        desk.run(recording.complete_move, installation_id, departure.move(values))

    FormDialog(desk.window, "Flytning: aflæsning og ny adresse", departure.form, submit).open()
