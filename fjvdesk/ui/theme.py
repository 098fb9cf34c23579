"""The window's colours, light and dark."""

from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from fjvdesk.core.resources import bundled

Ink = Literal["text", "muted", "faint", "accent", "good", "warning", "bad"]
Ground = Literal["line", "edge", "window", "base", "stripe", "button", "selection"]
Tone = Ink | Ground

_LIGHT: dict[Tone, str] = {
    "text": "#1b2229",
    "muted": "#5a6570",
    "accent": "#17608f",
    "good": "#1e7040",
    "warning": "#9a5b00",
    "bad": "#b3261e",
    "line": "#ccd3d9",
    "window": "#f3f5f7",
    "base": "#ffffff",
    "stripe": "#f6f8fa",
    "button": "#ffffff",
    "faint": "#8b959e",
    "edge": "#aeb8c1",
    "selection": "#cfe5f6",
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
    "button": "#30373e",
    "faint": "#76818b",
    "edge": "#5b6772",
    "selection": "#24465f",
}
_STYLE = """
QLabel[role="title"] {{ font-size: {title}pt; font-weight: 600; }}
QLabel[role="figure"] {{ font-size: {title}pt; font-weight: 600; color: {accent}; }}
QLabel[role="heading"] {{ font-weight: 600; color: {accent}; }}
QLabel#section {{ margin-top: 6px; qproperty-indent: 0; }}
QLabel[role="strong"] {{ font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="small"] {{ color: {muted}; font-size: {small}pt; }}
QLabel[role="error"] {{ color: {bad}; }}

QPushButton {{
    background: {button}; border: 1px solid {edge}; border-radius: 4px; padding: 3px 8px; min-height: 16px;
    outline: none;
}}
QPushButton:hover {{ border-color: {accent}; }}
QPushButton:pressed, QPushButton:checked {{ background: {selection}; border-color: {accent}; }}
QPushButton:focus {{ border: 2px solid {accent}; padding: 2px 7px; }}
QPushButton:disabled {{ background: transparent; border-color: {line}; color: {faint}; }}
QPushButton::menu-indicator {{
    image: url("{icons}/chevron.svg"); width: 12px; height: 12px; subcontrol-position: center right; left: -4px;
}}
QMessageBox QPushButton {{ min-width: 56px; }}
QPushButton[primary="true"] {{ background: {accent}; color: {base}; border-color: {accent}; font-weight: 600; }}
QPushButton[primary="true"]:hover, QPushButton[primary="true"]:focus {{ border-color: {text}; }}
QPushButton[primary="true"]:disabled {{ background: transparent; border-color: {line}; color: {faint}; }}
QPushButton#link {{ border: none; background: none; color: {accent}; padding: 1px 0; }}
QPushButton#link:hover, QPushButton#link:focus {{ text-decoration: underline; }}

QLineEdit, QPlainTextEdit, QComboBox {{
    background: {base}; border: 1px solid {edge}; border-radius: 4px; padding: 2px;
}}
QComboBox {{ padding: 3px 2px 3px 6px; combobox-popup: 0; }}
QLineEdit:focus, QPlainTextEdit:focus, QComboBox:focus {{ border-color: {accent}; }}
QLineEdit:disabled, QPlainTextEdit:disabled, QComboBox:disabled {{ background: transparent; border-color: {line}; }}
QComboBox::drop-down {{ border: none; width: 20px; }}
QComboBox::down-arrow {{ image: url("{icons}/chevron.svg"); width: 12px; height: 12px; }}
QCheckBox::indicator, QAbstractItemView::indicator {{
    width: 14px; height: 14px; border: 1px solid {muted}; border-radius: 3px; background: {base};
}}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{
    background: {accent}; border-color: {accent}; image: url("{icons}/tick-{scheme}.svg");
}}
QCheckBox::indicator:disabled {{ background: {line}; border-color: {line}; }}

QTabBar::tab {{ padding: 5px 11px; border: none; border-bottom: 2px solid transparent; color: {muted}; }}
QTabBar::tab:hover {{ color: {text}; }}
QTabBar::tab:selected {{ color: {accent}; border-bottom-color: {accent}; }}
QTabBar::tab:focus {{ text-decoration: underline; }}
QTabBar#main::tab {{
    padding: 5px 8px; margin: 1px 2px 4px 0; border: 1px solid transparent; border-radius: 5px;
    font-weight: 600; color: {text};
}}
QTabBar#main::tab:hover {{ border-color: {line}; }}
QTabBar#main::tab:selected {{ background: {selection}; border-color: {accent}; }}
QTabBar#steps::tab {{
    padding: 3px 0 3px 6px; margin-right: 3px; border: 1px solid {line}; border-radius: 5px; color: {text};
}}
QTabBar#steps::tab:hover {{ border-color: {accent}; }}
QTabBar#steps::tab:selected {{ background: {base}; border: 2px solid {accent}; padding: 2px 0 2px 5px; }}

QTableView, QListView, QTreeView, QTextBrowser {{ border: 1px solid {line}; background: {base}; }}
QTableView:focus, QListView:focus, QTreeView:focus {{ border-color: {accent}; }}
QTableView {{ outline: none; }}
QTableView::item {{ padding: 0 5px; }}
QListView::item, QTreeView::item {{ padding: 3px 2px; }}
QTableView::item:selected, QListView::item:selected, QTreeView::item:selected {{
    background: {selection}; color: {text};
}}
QTreeView {{ selection-background-color: {selection}; }}
QHeaderView {{ background: {base}; border: none; border-bottom: 1px solid {line}; }}
QHeaderView::section {{
    background: {base}; color: {muted}; padding: 4px 8px; border: none;
}}
QScrollBar {{ background: transparent; }}
QScrollBar:vertical {{ width: 13px; }}
QScrollBar:horizontal {{ height: 13px; }}
QScrollBar::handle {{ background: {edge}; border-radius: 3px; margin: 3px; }}
QScrollBar::handle:vertical {{ min-height: 28px; }}
QScrollBar::handle:horizontal {{ min-width: 28px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QSplitter::handle {{ background: transparent; }}
QSplitter::handle:pressed {{ background: {line}; }}

QMenu {{ background: {base}; border: 1px solid {edge}; }}
QMenu::item:selected {{ background: {selection}; color: {text}; }}
QMenu::item:disabled {{ color: {faint}; }}

QFrame#drawer {{ background: {base}; border: 1px solid {edge}; border-radius: 6px; }}
QFrame#drawer QListView {{ border: none; }}
QFrame#card {{ background: {base}; border: 1px solid {line}; border-radius: 6px; }}
QProgressBar#thin {{ border: none; border-radius: 3px; background: {line}; max-height: 6px; }}
QProgressBar#thin::chunk {{ border-radius: 3px; background: {good}; }}
QStatusBar::item {{ border: none; }}
"""
_TINT = 0.13  # how much of a tone there is in a notice's ground


def colour(tone: Tone) -> QColor:
    """The tone's colour in the theme that is in use."""
    dark = QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128
    return QColor((_DARK if dark else _LIGHT)[tone])


def tint(tone: Tone) -> QColor:
    """A ground with a little of the tone in it, on which ordinary text can be read."""
    ground = colour("base")
    ink = QColor(_DARK["warning"]) if tone == "warning" else colour(tone)  # a dark yellow would tint it grey
    share = 2 * _TINT if tone == "warning" and ground.lightness() > 128 else _TINT
    return QColor.fromRgbF(
        ground.redF() + share * (ink.redF() - ground.redF()),
        ground.greenF() + share * (ink.greenF() - ground.greenF()),
        ground.blueF() + share * (ink.blueF() - ground.blueF()),
    )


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
    palette.setColor(role.Dark, QColor(tones["line"]))  # the ground behind a letter
    disabled = QColor(tones["faint"])
    for colour_role in roles["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, colour_role, disabled)
    app.setPalette(palette)
    size = app.font().pointSize()
    colours = {str(tone): value for tone, value in tones.items()}
    style = _STYLE.format(
        title=size + 4,
        small=max(size - 1, 8),
        icons=bundled("resources", "icons").as_posix(),
        scheme="dark" if dark else "light",
        **colours,
    )
    app.setStyleSheet(style)
