"""Beside the questions: the standard house, and a statement and an offer for a house that the user can change."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QLabel, QWidget

from fjvdesk.billing.aconto.budget import Norms
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.trials.sample import SampleHouse, sample_offer, sample_statement
from fjvdesk.billing.trials.standard_house import NEW_HOUSE, STANDARD_HOUSE, standard_house
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.tariff.sheet import Sheet
from fjvdesk.ui.widgets.basics import Role, column, holding, label, row, scrolling, set_role
from fjvdesk.ui.widgets.questionnaire import Questionnaire, number_blank

_HOUSE: dict[str, Decimal | int] = {
    "m2": 130,
    "basement_m2": 0,
    "mwh": Decimal("18.1"),
    "cooling": Norms().cooling,  # the standard house's, so that the two pay the same for water
    "supply": 70,
    "returned": 45,
    "pipe_m": 20,
}


class _SlipRow(NamedTuple):
    text: str = ""
    amount: str = ""
    role: Role = ""


class _Slip(QWidget):
    """A bill's lines as on paper: each with its working in small under it, and then the sums."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column()
        self._layout.setContentsMargins(0, 4, 0, 0)
        self._layout.setSpacing(2)
        self.setLayout(self._layout)
        self._rows: list[tuple[QLabel, QLabel]] = []

    def show_bill(self, bill: Bill) -> None:
        rows: list[_SlipRow] = []
        for line in bill.lines:
            rows.append(_SlipRow(line.text, danish.amount(line.amount)))
            rows.append(_SlipRow(line.working, role="small"))
        if rows:
            rows.append(_SlipRow("Moms", danish.amount(bill.vat)))
            rows.append(_SlipRow("I alt inkl. moms", danish.amount(bill.total), "strong"))
        self._show(rows)

    def show_note(self, text: str) -> None:
        self._show([_SlipRow(text, role="muted")])

    def _show(self, rows: Sequence[_SlipRow]) -> None:
        while len(self._rows) < len(rows):
            self._add_row()
        for position, (name, amount) in enumerate(self._rows):
            slip_row = rows[position] if position < len(rows) else _SlipRow()
            _fill(name, slip_row.text, slip_row.role)
            _fill(amount, slip_row.amount, slip_row.role)

    def _add_row(self) -> None:
        name = label()
        amount = label(wrap=False)
        line = row(name, amount)
        line.setStretch(0, 1)
        self._layout.addLayout(line)
        self._rows.append((name, amount))


def _fill(cell: QLabel, text: str, role: Role) -> None:
    cell.setText(text)
    cell.setVisible(bool(text))
    if cell.property("role") != role:
        set_role(cell, role)


class _Samples(Questionnaire):
    """A statement and an offer for a sample house. It asks only about what the sheet's prices depend on."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet: Sheet | None = None
        self.statement = _Slip()
        self.offer = _Slip()
        card = self.add_card("Sådan bliver en årsopgørelse")
        self.ask(
            "{m2} m² bolig, {basement_m2} m² kælder, {mwh} MWh",
            m2=number_blank("Eksemplets boligareal", 4),
            basement_m2=number_blank("Eksemplets kælder", 3),
            mwh=number_blank("Eksemplets forbrug", 6),
        )
        self.ask(
            "Afkøling {cooling} °C",
            when=lambda: self._measures() == {"cooling"},
            cooling=number_blank("Eksemplets afkøling", 4),
        )
        self.ask(
            "Fremløb {supply} °C og retur {returned} °C",
            when=lambda: self._measures() - {"cooling"},
            supply=number_blank("Eksemplets fremløb", 4),
            returned=number_blank("Eksemplets retur", 4),
        )
        card.body.addWidget(self.statement)
        self._offer_card = self.add_card("Sådan bliver et tilbud")
        self.ask("Samme hus med {pipe_m} m stikledning", pipe_m=number_blank("Eksemplets stikledning", 4))
        self._offer_card.body.addWidget(self.offer)
        self.set_values(_HOUSE)

    def adjust(self) -> None:
        self._offer_card.setVisible(bool(self.sheet and self.sheet.connection))
        if self.sheet is None or not (self.sheet.yearly or self.sheet.usage):
            self.statement.show_note("Linjerne kommer her, efterhånden som du skriver priserne.")
            return
        for slip, price in ((self.statement, sample_statement), (self.offer, sample_offer)):
            try:
                slip.show_bill(price(self.sheet, _house(self.values())))
            except Refused as refused:
                slip.show_note(str(refused))

    def _measures(self) -> set[str]:
        """What the motivation rules go by. A table of limits needs the supply temperature, whatever it measures."""
        rules = self.sheet.motivation if self.sheet else ()
        return {"supply" if len(rule.neutral.rows) > 1 else rule.measure for rule in rules}


def _house(values: Mapping[str, Decimal | None]) -> SampleHouse:
    figures = {name: Decimal(usual) for name, usual in _HOUSE.items()}
    for name, value in values.items():
        if value is None and name != "basement_m2":
            raise Refused("Udfyld eksemplets felter.")
        figures[name] = value or Decimal(0)
    cooling = figures.pop("cooling")
    if "returned" not in values:
        figures["returned"] = figures["supply"] - cooling
    if figures["returned"] >= figures["supply"]:
        raise Refused("Vandet skal afkøles: Returen skal være lavere end fremløbet.")
    return SampleHouse(**figures)


class SamplePanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.total = label("–", "figure")
        self.new_house = label(role="muted")
        self.note = label(role="warning")
        self.samples = _Samples()
        head = column(label(f"{STANDARD_HOUSE}, et år inkl. moms", "muted"), self.total, self.new_house, self.note)
        head.setContentsMargins(14, 10, 14, 10)
        head.setSpacing(2)
        card = QFrame()
        card.setObjectName("card")
        card.setLayout(head)
        layout = column(card, scrolling(holding(column(self.samples, None))))
        layout.setSpacing(10)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_sheet(self, sheet: Sheet | None, notes: Sequence[str]) -> None:
        """Prices the samples under the sheet as answered so far. `notes` say what is lacking or odd."""
        self.total.setText("–")
        self.new_house.clear()
        if sheet and sheet.usage:
            try:
                self.total.setText(danish.kroner(standard_house(sheet).total))
                self.new_house.setText(f"{NEW_HOUSE.title}: {danish.kroner(standard_house(sheet, NEW_HOUSE).total)}")
            except Refused as refused:
                notes = [*notes, str(refused)]
        self.note.setText("\n".join(notes))
        self.note.setVisible(bool(notes))
        self.samples.sheet = sheet
        self.samples.follow()
