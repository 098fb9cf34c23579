"""The window's colours, light and dark."""

from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

Tone = Literal["text", "muted", "accent", "good", "warning", "bad", "line", "window", "base", "stripe", "button"]

_LIGHT: dict[Tone, str] = {
    "text": "#1b2229",
    "muted": "#5a6570",
    "accent": "#17608f",
    "good": "#1e7040",
    "warning": "#8f5600",
    "bad": "#b3261e",
    "line": "#ccd3d9",
    "window": "#f3f5f7",
    "base": "#ffffff",
    "stripe": "#f6f8fa",
    "button": "#fafbfc",
}
_DARK: dict[Tone, str] = {
    "text": "#e6eaee",
    "muted": "#a3aeb8",
    "accent": "#74b9e8",
    "good": "#7bd29b",
    "warning": "#f0b95c",
    "bad": "#ff8f87",
    "line": "#48525c",
    "window": "#23282e",
    "base": "#191d21",
    "stripe": "#20252a",
    "button": "#343b43",
}
_STYLE = """
QLabel[role="title"] {{ font-size: {title}pt; font-weight: 600; }}
QLabel[role="figure"] {{ font-size: {title}pt; font-weight: 600; color: {accent}; }}
QLabel[role="heading"] {{ font-weight: 600; color: {accent}; }}
QLabel[role="strong"] {{ font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="small"] {{ color: {muted}; font-size: {small}pt; }}
QLabel[role="good"] {{ color: {good}; }}
QLabel[role="warning"] {{ color: {warning}; }}
QLabel[role="bad"] {{ color: {bad}; }}
QPushButton[primary="true"] {{
    background: {accent}; color: {base}; border: 1px solid {accent}; border-radius: 3px; padding: 4px 14px;
    font-weight: 600;
}}
QPushButton[primary="true"]:focus {{ border-color: {text}; text-decoration: underline; }}
QPushButton[primary="true"]:disabled {{ background: {line}; border-color: {line}; color: {muted}; }}
QTabBar::tab {{ padding: 6px 14px; border: none; border-bottom: 2px solid transparent; color: {muted}; }}
QTabBar::tab:hover {{ color: {text}; }}
QTabBar::tab:selected {{ color: {accent}; border-bottom-color: {accent}; }}
QTabBar::tab:focus {{ text-decoration: underline; }}
QTabBar#main::tab {{
    padding: 6px 11px; margin: 2px 2px 3px 0; border: none; border-radius: 4px; font-weight: 600; color: {text};
}}
QTabBar#main::tab:hover {{ background: {line}; }}
QTabBar#main::tab:selected {{ background: {accent}; color: {base}; }}
QTableView::item {{ padding: 0 5px; }}
QTableView::item:selected {{ background: {accent}; color: {base}; }}
QHeaderView::section {{
    background: {base}; color: {muted}; padding: 4px 8px; border: none; border-bottom: 1px solid {line};
}}
QFrame#card {{ background: {base}; border: 1px solid {line}; border-radius: 6px; }}
QPushButton#link {{ border: none; background: none; color: {accent}; padding: 1px 0; }}
QPushButton#link:hover, QPushButton#link:focus {{ text-decoration: underline; }}
QProgressBar#thin {{ border: none; border-radius: 3px; background: {line}; max-height: 6px; }}
QProgressBar#thin::chunk {{ border-radius: 3px; background: {good}; }}
QStatusBar::item {{ border: none; }}
"""
# Fusion outlines with a darker shade of the window, which cannot be seen on a dark one.
_DARK_STYLE = """
QLineEdit, QPlainTextEdit {{ border: 1px solid {line}; border-radius: 2px; padding: 2px 1px; background: {base}; }}
QLineEdit:focus, QPlainTextEdit:focus {{ border-color: {accent}; }}
QCheckBox::indicator:unchecked {{ border: 1px solid {muted}; border-radius: 2px; background: {base}; }}
"""


def colour(tone: Tone) -> QColor:
    """The tone's colour in the theme that is in use."""
    dark = QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128
    return QColor((_DARK if dark else _LIGHT)[tone])


def apply_theme(app: QApplication, scheme: str = "system") -> None:
    dark = scheme == "dark" or (scheme == "system" and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    tones = _DARK if dark else _LIGHT
    role = QPalette.ColorRole
    palette = QPalette(QColor(tones["button"]), QColor(tones["window"]))
    roles: dict[Tone, list[QPalette.ColorRole]] = {
        "text": [role.WindowText, role.Text, role.ButtonText, role.ToolTipText],
        "base": [role.Base, role.ToolTipBase, role.HighlightedText],
        "stripe": [role.AlternateBase],
        "accent": [role.Highlight, role.Link, role.Accent],
        "muted": [role.PlaceholderText],
    }
    for tone, colour_roles in roles.items():
        for colour_role in colour_roles:
            palette.setColor(colour_role, QColor(tones[tone]))
    disabled = QColor(tones["muted"]).darker(125 if dark else 85)
    for colour_role in roles["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, colour_role, disabled)
    app.setPalette(palette)
    style = _STYLE + _DARK_STYLE if dark else _STYLE
    size = app.font().pointSize()
    colours = {str(tone): value for tone, value in tones.items()}
    app.setStyleSheet(style.format(title=size + 4, small=max(size - 1, 8), **colours))
