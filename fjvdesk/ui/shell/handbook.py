"""The Danish handbook, opened at the page for what is in front."""

from dataclasses import dataclass

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from fjvdesk.core.resources import bundled
from fjvdesk.core.version import __version__
from fjvdesk.ui.page import Panes
from fjvdesk.ui.shell.window import Window
from fjvdesk.ui.widgets.basics import button, column, fit, holding, row, split, tell, top_window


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
        self.list.addItems([chapter.title for chapter in self.chapters])
        self.list.setWordWrap(True)
        self.list.setSpacing(1)
        self.list.currentRowChanged.connect(lambda at: self.page.setMarkdown(self.chapters[at].text))
        self.page.document().setDocumentMargin(16)
        self.page.setOpenLinks(False)
        self.page.anchorClicked.connect(self._follow)
        contents = holding(column(self.search, self.list))
        layout = column(split((contents, 1), (self.page, 2)), row(None, button("Luk", self.reject)))
        layout.setContentsMargins(10, 10, 10, 10)
        self.setLayout(layout)
        self.setWindowTitle("Håndbog")
        self.finished.connect(self.deleteLater)
        fit(self, 980, 700)
        fitting = (at for topic in topics for at, each in enumerate(self.chapters) if _is_about(each, topic))
        self.list.setCurrentRow(next(fitting, 0))

    def _filter(self, text: str) -> None:
        for at, chapter in enumerate(self.chapters):
            self.list.setRowHidden(at, not all(word in chapter.text.casefold() for word in text.casefold().split()))

    def _follow(self, link: QUrl) -> None:
        for at, chapter in enumerate(self.chapters):
            if chapter.name == link.toString():
                self.list.setCurrentRow(at)


def _is_about(chapter: Chapter, topic: str) -> bool:
    return topic in chapter.topics or (topic[:1].isupper() and topic.startswith(chapter.topics))


def open_handbook(window: Window) -> None:
    dialog = QApplication.activeModalWidget()
    if not isinstance(dialog, Handbook):
        panes = [each.current_id for each in window.findChildren(Panes) if each.isVisible() and each.panes]
        Handbook(window, [*([dialog.windowTitle()] if dialog else []), *reversed(panes)]).open()


def about(window: Window) -> None:
    text = "Programmet kontakter ingen. Alt ligger i værkets datafil på denne computer."
    tell(window, f"fjvdesk {__version__}\n\nKunder, tilbud og afregning for et varmeværk.\n{text}", "Om fjvdesk")
