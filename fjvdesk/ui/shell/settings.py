"""Indstillinger, the work date and the theme."""

from typing import Any

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, QSettings, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.session.preferences import save_settings, set_demo_date
from fjvdesk.office.session.settings import Calculation, Settings, Stationery, Texts, Utility
from fjvdesk.office.session.texts import shipped_texts, texts
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Panes
from fjvdesk.ui.theme import apply_theme
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, fit, label, row, top_window
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, Editor, LinesEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.read_only import NOTHING_CAN_CHANGE
from fjvdesk.ui.widgets.settings_page import SettingsPage
from fjvdesk.ui.widgets.typed import TypedDialog

_LOGO_PIXELS = (720, 240)  # enough for print at the size that a letter gives it


def utility_fields() -> list[Field | str]:
    return [
        Field("name", "Værkets navn", TextEditor(), required=True),
        Field("address", "Adresse", TextEditor()),
        Field("postcode", "Postnr.", TextEditor()),
        Field("town", "By", TextEditor()),
        Field("cvr", "CVR-nr.", TextEditor()),
        Field("phone", "Telefon", TextEditor()),
        Field("email", "E-mail", TextEditor()),
        Field("web", "Hjemmeside", TextEditor()),
        "Betaling",
        Field("bank_account", "Reg.- og kontonr.", TextEditor()),
        Field("fi_creditor", "FI-kreditornr.", TextEditor("8 cifre fra banken, til indbetalingskort")),
        Field("bs_creditor", "PBS-nr.", TextEditor("8 cifre fra Betalingsservice")),
        Field("bs_debtor_group", "Debitorgruppe", TextEditor("5 cifre fra Betalingsservice")),
    ]


class UtilityPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, Utility, utility_fields())


class LogoEditor(Editor):
    """Chooses a picture. Its value is the picture as a PNG in base64, or "" for none."""

    def __init__(self) -> None:
        super().__init__()
        self.logo = ""
        self.picture = QLabel()
        self._remove = button("Fjern", lambda: self.set_value(""))
        self.setLayout(row(self.picture, button("Vælg billede …", self._choose), self._remove, None))

    def value(self) -> str:
        return self.logo

    def set_value(self, value: Any) -> None:
        self.logo = value
        picture = QPixmap()
        if picture.loadFromData(QByteArray.fromBase64(value.encode())):
            picture = picture.scaledToHeight(48, Qt.TransformationMode.SmoothTransformation)
        self.picture.setPixmap(picture)
        self._remove.setEnabled(bool(value))

    def _choose(self) -> None:
        path = files.ask_open(self, "Vælg logo", "Billeder (*.png *.jpg *.jpeg *.svg *.bmp *.gif)")
        if path is None:
            return
        image = QImage(str(path))
        if image.isNull():
            raise Refused(f"{path.name} kan ikke læses som et billede. Vælg en PNG- eller JPEG-fil.")
        logo = image.scaled(
            *_LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        logo.save(buffer, "PNG")  # type: ignore[call-overload]
        self.set_value(bytes(buffer.data().toBase64().data()).decode())


class StationeryPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        fields: list[Field | str] = [
            Field("logo", "Logo", LogoEditor()),
            "Adressen i rudekuverten",
            Field("window_left_mm", "Fra venstre kant", NumberEditor("mm"), required=True),
            Field("window_top_mm", "Fra øverste kant", NumberEditor("mm"), required=True),
        ]
        super().__init__(desk, Stationery, fields)


class TextsPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        fields = [
            Field(text_id, shipped.name, LinesEditor(3), wide=True) for text_id, shipped in shipped_texts().items()
        ]
        super().__init__(desk, Texts, [label("Tøm et felt for at få standardteksten tilbage.", "muted"), *fields])

    def shown(self) -> Values:
        return self.desk.read(texts)

    def edited(self) -> Settings:
        reworded = {}
        for text_id, text in self.form.values().items():
            if text and text != shipped_texts()[text_id].text:
                reworded[text_id] = text
        return Texts(reworded=reworded)


class CalculationPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        tolerance = "Så mange dage (0–3) må en aflæsning ligge fra periodens start eller slutning."
        fields: list[Field | str] = [
            Field(
                "reading_tolerance_days",
                "Aflæsningsdato må afvige",
                NumberEditor("dage", whole=True),
                required=True,
                hint=tolerance,
            ),
            Field(
                "payment_days",
                "Betalingsfrist",
                NumberEditor("dage", whole=True),
                required=True,
                hint="Dog altid hen over et månedsskifte.",
            ),
            Field(
                "hot_water_percent",
                "Varmt vand",
                NumberEditor("%"),
                required=True,
                hint="Den del af forbruget, der ikke følger vejret.",
            ),
            "Normalårets graddage",
            *(Field(month, month.capitalize(), NumberEditor(), required=True) for month in danish.MONTHS),
        ]
        super().__init__(desk, Calculation, fields)

    def shown(self) -> Values:
        values = super().shown()
        return values | dict(zip(danish.MONTHS, values["degree_days"], strict=True))

    def edited(self) -> Settings:
        values = self.form.values()
        degree_days = [values.pop(month) for month in danish.MONTHS]
        return self.before.changed(degree_days=degree_days, **values)


class SettingsDialog(TypedDialog):
    def __init__(self, desk: Desk) -> None:
        super().__init__(top_window(desk.window))
        self.desk = desk
        self.panes = Panes(desk, "settings")
        self.error = label(role="bad")
        save = button("Gem", self.save, primary=True)
        layout = column(self.panes, row(self.error, save, button("Annullér", self.reject)))
        layout.setContentsMargins(16, 8, 16, 12)
        self.setLayout(layout)
        self.error.setSizePolicy(self.panes.sizePolicy().horizontalPolicy(), self.error.sizePolicy().verticalPolicy())
        save.setDefault(True)
        if desk.office.read_only:
            save.setEnabled(False)
            layout.insertWidget(0, label(NOTHING_CAN_CHANGE, "info"))
        self.setWindowTitle("Indstillinger")
        self.finished.connect(self.deleteLater)
        fit(self, 1120, 660)

    def save(self) -> None:
        """Saves all the pages that have been opened. If one is wrong, it is shown and nothing is saved."""
        edited = {}
        for pane in self.panes.panes:
            page = self.panes.pages.get(pane.id)
            if not isinstance(page, SettingsPage):
                continue
            try:
                edited[pane.text] = page.edited()
            except Refused as refused:
                self.panes.open(pane.id)
                unplaced = page.form.show_problems(refused.problems, focus=True)
                self.error.setText("\n".join(map(str, unplaced)))
                return
        self.desk.run(save_settings, edited)
        self.accept()


def open_settings(desk: Desk, pane: str = "utility") -> None:
    dialog = SettingsDialog(desk)
    dialog.panes.open(pane)
    dialog.open()


def change_work_date(desk: Desk) -> None:
    def change(values: Values) -> None:
        desk.office.work_date = values["day"]
        if not desk.office.read_only:
            desk.office.run(set_demo_date)
        desk.changed.emit()

    form = Form(
        [Field("day", "Arbejdsdato", DayEditor(), hint="Står feltet tomt, gælder computerens dato.")],
        {"day": desk.today},
    )
    intro = "Nye breve og posteringer får denne dato. Den gælder, til filen lukkes; kun en demo husker den."
    FormDialog(desk.window, "Arbejdsdato", form, change, intro=intro, changes=False).open()


def choose_theme(window: QWidget) -> None:
    def choose(values: Values) -> None:
        QSettings().setValue("theme", values["theme"])
        if isinstance(app := QApplication.instance(), QApplication):
            apply_theme(app, values["theme"])

    choices = ChoiceEditor({"system": "Som computeren", "light": "Lyst", "dark": "Mørkt"})
    form = Form([Field("theme", "Tema", choices)], {"theme": QSettings().value("theme")})
    FormDialog(window, "Tema", form, choose, width=340, changes=False).open()
