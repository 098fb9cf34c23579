from PySide6.QtWidgets import QFileDialog

from fjvdesk.ui.widgets import files


def test_the_next_dialog_starts_in_the_folder_just_chosen(user, monkeypatch, tmp_path):
    starts = []

    def choose(_parent, _title, start):
        starts.append(start)
        return str(tmp_path)

    monkeypatch.setattr(QFileDialog, "getExistingDirectory", choose)

    files.ask_folder(None, "Mailfiler")
    files.ask_folder(None, "E-fakturaer")

    assert starts[1] == str(tmp_path)
