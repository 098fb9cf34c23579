"""The Danish handbook, opened at the page for what is in front."""

from dataclasses import dataclass
from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QListWidget, QListWidgetItem, QTextBrowser, QWidget

from fjvdesk.core.resources import bundled
from fjvdesk.core.version import __version__
from fjvdesk.ui.page import Panes
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets.basics import button, column, fit, holding, row, split, tell, top_window

_PARTS = (  # by the first digit of a page's file name
    *("Begynd her", "Ejendomme", "Indlæsning og eksport", "Aconto og budget", "Årsafregning"),
    *("Tilbud", "Betalinger", "Restancer", "Takster", "Sikkerhed"),
)


@dataclass(frozen=True)
class Chapter:
    name: str
    title: str
    topics: tuple[str, ...]  # the ids of panes, and the beginnings of dialogs' titles
    text: str


def chapters() -> list[Chapter]:
    """A page begins with `<!-- topics: a; b -->`, and then its title."""
    found = []
    for path in sorted(bundled("resources", "handbook").glob("*.md")):
        head, text = path.read_text(encoding="utf-8").split("\n", 1)
        topics = head.removeprefix("<!-- topics:").removesuffix("-->").split(";")
        title = text.strip().splitlines()[0].lstrip("# ")
        found.append(Chapter(path.name, title, tuple(filter(None, map(str.strip, topics))), text))
    return found


class Handbook(QDialog):
    def __init__(self, parent: QWidget, topics: list[str]) -> None:
        super().__init__(top_window(parent))
        self.chapters = chapters()
        self.search, self.list, self.page = QLineEdit(), QListWidget(), QTextBrowser()
        self.search.setPlaceholderText("Søg i håndbogen")
        self.search.textChanged.connect(self._filter)
        self.rows = self._list_chapters()
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setSpacing(1)
        self.list.currentRowChanged.connect(self._show)
        self.page.document().setDocumentMargin(16)
        self.page.setOpenLinks(False)
        self.page.anchorClicked.connect(lambda link: self._turn_to(link.toString()))
        contents = holding(column(self.search, self.list))
        layout = column(split((contents, 1), (self.page, 2)), row(None, button("Luk", self.reject)))
        layout.setContentsMargins(10, 10, 10, 10)
        self.setLayout(layout)
        self.setWindowTitle("Håndbog")
        self.finished.connect(self.deleteLater)
        fit(self, 980, 700)
        fitting = (chapter_about(self.chapters, topic) for topic in topics)
        self._turn_to(next(filter(None, fitting), self.chapters[0]).name)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.list.scrollToItem(self.list.currentItem(), QListWidget.ScrollHint.PositionAtCenter)

    def _list_chapters(self) -> dict[int, Chapter]:
        """By their rows in the list. The other rows are headings."""
        rows, bold = {}, self.list.font()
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

    def _show(self, at: int) -> None:
        if at in self.rows:
            self.page.setMarkdown(self.rows[at].text)

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        for at in range(self.list.count()):
            held = self.rows[at].text.casefold() if at in self.rows else ""
            self.list.setRowHidden(at, not all(word in held for word in words))

    def _turn_to(self, name: str) -> None:
        for at, chapter in self.rows.items():
            if chapter.name == name:
                self.list.setCurrentRow(at)


def chapter_about(book: list[Chapter], topic: str) -> Chapter | None:
    """By a pane's id, or by the longest beginning of a dialog's title."""
    matches = [
        (len(each), chapter)
        for chapter in book
        for each in chapter.topics
        if each == topic or (each[0].isupper() and topic.startswith(each))
    ]
    return max(matches, key=lambda match: match[0])[1] if matches else None


def open_handbook(window: Window) -> None:
    dialog = QApplication.activeModalWidget()
    if not isinstance(dialog, Handbook):
        panes = [each.current_id for each in window.findChildren(Panes) if each.isVisible() and each.panes]
        Handbook(window, [*([dialog.windowTitle()] if dialog else []), *reversed(panes)]).open()


def about(window: Window) -> None:
    text = "Programmet kontakter ingen. Alt ligger i værkets datafil på denne computer."
    tell(window, f"fjvdesk {__version__}\n\nKunder, tilbud og afregning for et varmeværk.\n{text}", "Om fjvdesk")
