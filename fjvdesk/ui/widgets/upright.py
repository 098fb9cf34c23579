"""A scroll area that takes the width of its content from its neighbours, and so scrolls only up and down."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

_MOST_OF_WINDOW = 0.53  # beyond that it scrolls sideways after all, rather than force the window larger


class UprightScroll(QScrollArea):
    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def minimumSizeHint(self) -> QSize:
        content = self.widget()
        needed = content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width() if content else 0
        most = int(self.window().width() * _MOST_OF_WINDOW)
        return QSize(min(needed, most), super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().event(event)
