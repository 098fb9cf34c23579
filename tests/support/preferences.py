"""Keeps the window's preferences away from the real user's, which Windows holds in the registry."""

from PySide6.QtCore import QSettings


def keep_preferences_in(folder):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
