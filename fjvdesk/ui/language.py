"""Makes Qt's own dialogs and menus speak Danish."""

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

# What Qt's Danish translation lacks, by the class that shows the text.
_LACKING = {
    ("QFileDialog", "&Look in:"): "&Søg i:",
    ("QFileDialog", "Files of &type:"): "Fil&type:",
    ("QAbstractFileIconProvider", "Drive"): "Drev",
    ("QAbstractFileIconProvider", "Folder"): "Mappe",
    ("QAbstractFileIconProvider", "File Folder"): "Mappe",
    ("QAbstractFileIconProvider", "File"): "Fil",
    ("QPrintSettingsOutput", "Double Sided Printing"): "Udskrivning på begge sider",
    ("QPrintSettingsOutput", "Off"): "Nej",
    ("QPrintSettingsOutput", "Long side binding"): "Vend på den lange led",
    ("QPrintSettingsOutput", "Short side binding"): "Vend på den korte led",
    ("QPrintSettingsOutput", "Page &Set:"): "Side&sæt:",
}


class _LackingTexts(QTranslator):
    def isEmpty(self) -> bool:
        return False

    def translate(self, context: str, source: str, disambiguation: str | None = None, count: int = -1) -> str | None:
        """The Danish text, or None to leave it as it is."""
        return _LACKING.get((context, source))


def speak_danish(app: QApplication) -> None:
    QLocale.setDefault(QLocale("da_DK"))
    # The translator that is installed last is asked first.
    app.installTranslator(_LackingTexts(app))
    qt_texts = QTranslator(app)
    if qt_texts.load("qtbase_da", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        app.installTranslator(qt_texts)
