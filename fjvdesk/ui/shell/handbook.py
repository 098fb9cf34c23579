"""The Danish handbook, opened at the page for what is in front."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QShowEvent
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QListWidget, QListWidgetItem, QTextBrowser, QWidget

from fjvdesk.core.resources import bundled
from fjvdesk.core.version import __version__
from fjvdesk.ui.page import Panes
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets.basics import button, column, fit, holding, row, split, tell, top_window

_PARTS = (  # by the first digit of a page's file name
    "Begynd her",
    "Ejendomme",
    "Indlæsning og eksport",
    "Aconto og budget",
    "Årsafregning",
    "Tilbud",
    "Betalinger",
    "Restancer",
    "Takster",
    "Sikkerhed",
)


@dataclass(frozen=True)
class Chapter:
    name: str
    title: str
    topics: tuple[str, ...]  # the ids of panes, and the beginnings of dialogs' titles
    text: str


def chapters() -> list[Chapter]:
    """The handbook's pages in order. A page begins with `<!-- topics: a; b -->`, and then its title."""
    book = []
    for path in sorted(bundled("resources", "handbook").glob("*.md")):
        head, text = path.read_text(encoding="utf-8").split("\n", 1)
        listed = head.removeprefix("<!-- topics:").removesuffix("-->").split(";")
        topics = tuple(topic.strip() for topic in listed if topic.strip())
        title = text.strip().splitlines()[0].lstrip("# ")
        book.append(Chapter(name=path.name, title=title, topics=topics, text=text))
    return book


class _Reader(QTextBrowser):
    """Shows a page with its pictures, made smaller where they are wider than the text."""

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        picture = QImage(str(bundled("resources", "handbook") / QUrl(name).path()))
        margins = 2 * round(self.document().documentMargin()) + self.verticalScrollBar().sizeHint().width()
        width = min(picture.width(), self.width() - margins - 4)
        sharpness = self.devicePixelRatioF()
        picture = picture.scaledToWidth(round(width * sharpness), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(sharpness)
        return picture


class Handbook(QDialog):
    def __init__(self, parent: QWidget, topics: list[str]) -> None:
        super().__init__(top_window(parent))
        self.chapters = chapters()
        self.search = QLineEdit()
        self.list = QListWidget()
        self.page = _Reader()
        self.search.setPlaceholderText("Søg i håndbogen")
        self.search.setAccessibleName("Søg i håndbogen")
        self.list.setAccessibleName("Indhold")
        self.page.setAccessibleName("Siden")
        self.search.textChanged.connect(self._filter)
        self.rows = self._list_chapters()
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSpacing(1)
        self.list.currentRowChanged.connect(self._show)
        self.page.document().setDocumentMargin(16)
        self.page.setOpenLinks(False)
        self.page.anchorClicked.connect(lambda link: self._turn_to(link.toString()))
        contents = holding(column(self.search, self.list))
        layout = column(split((contents, 1), (self.page, 3)), row(None, button("Luk", self.reject)))
        layout.setContentsMargins(10, 10, 10, 10)
        self.setLayout(layout)
        self.setWindowTitle("Håndbog")
        self.finished.connect(self.deleteLater)
        fit(self, 1200, 760)
        self._turn_to(self._first_about(topics).name)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show(self.list.currentRow())  # again, now that the pictures' room is known
        self.list.scrollToItem(self.list.currentItem(), QListWidget.ScrollHint.PositionAtCenter)

    def _first_about(self, topics: list[str]) -> Chapter:
        """The chapter for the first topic that has one, or else the handbook's first."""
        for topic in topics:
            chapter = chapter_about(self.chapters, topic)
            if chapter:
                return chapter
        return self.chapters[0]

    def _list_chapters(self) -> dict[int, Chapter]:
        """Fills the list, and returns the chapters by their rows in it. The other rows are headings."""
        rows = {}
        bold = self.list.font()
        bold.setBold(True)
        for part, pages in groupby(self.chapters, lambda chapter: _PARTS[int(chapter.name[0])]):
            heading = QListWidgetItem(part, self.list)
            heading.setFont(bold)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setForeground(self.palette().text())
            for chapter in pages:
                rows[self.list.count()] = chapter
                self.list.addItem(chapter.title)
        return rows

    def _show(self, position: int) -> None:
        if position in self.rows:
            self.page.clear()  # forgets the pictures too
            self.page.setMarkdown(self.rows[position].text)

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        for position in range(self.list.count()):
            chapter_text = self.rows[position].text.casefold() if position in self.rows else ""
            self.list.setRowHidden(position, not all(word in chapter_text for word in words))

    def _turn_to(self, name: str) -> None:
        for position, chapter in self.rows.items():
            if chapter.name == name:
                self.list.setCurrentRow(position)


def chapter_about(book: list[Chapter], topic: str) -> Chapter | None:
    """The chapter that names this pane's id, or the longest beginning of this dialog's title."""
    best = None
    longest = 0
    for chapter in book:
        for named in chapter.topics:
            begins_title = named[0].isupper() and topic.startswith(named)
            if (named == topic or begins_title) and len(named) > longest:
                best = chapter
                longest = len(named)
    return best


def open_handbook(window: Window) -> None:
    """Opens the handbook at the dialog in front, or else at the innermost pane that is showing."""
    dialog = QApplication.activeModalWidget()
    if isinstance(dialog, Handbook):
        return
    topics = [dialog.windowTitle()] if dialog else []
    for tabs in reversed(list(window.findChildren(Panes))):
        if tabs.isVisible() and tabs.panes:
            topics.append(tabs.current_id)
    Handbook(window, topics).open()


def about(window: Window) -> None:
    text = "Alt ligger i værkets datafil. Programmet kontakter kun jeres mailserver, og kun når I sender mail."
    tell(window, f"fjvdesk {__version__}\n\nKunder, tilbud og afregning for et varmeværk.\n{text}", "Om fjvdesk")
