"""Folders in which a data file is at risk, and one in which it is not."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

_SYNCED_NAME = re.compile(
    r"onedrive|dropbox|google ?dr(ive|ev)|my drive|mit drev|(shared drives|fællesdrev|delte drev)$"
    r"|icloud|nextcloud|owncloud|sharepoint|cloudstorage|jottacloud|synologydrive"
    r"|.+ - (documents|dokumenter|general|generelt)$",  # as SharePoint and Teams name a synced library
    re.I,
)
_SYNC_MARKS = (".dropbox", ".stfolder", ".nextcloudsync.log", ".849C9593-D756-4E56-8D6E-42412F2A707B")
"""What Dropbox, Syncthing, Nextcloud and OneDrive leave at the top of a folder that they sync."""
_ONEDRIVE_VARIABLES = ("OneDrive", "OneDriveCommercial", "OneDriveConsumer")
_CLOUD_REPARSE_TAG = 0x9000001A  # Windows marks a synced folder so, whoever syncs it
_CLOUD_TAG_VARIANTS = 0xF000
_NETWORK_FILESYSTEMS = ("nfs", "cifs", "smb", "fuse.sshfs", "davfs", "fuse.gvfsd", "afs")
_DRIVE_REMOTE = 4


def location_warning(path: Path, subject: str = "Datafilen ligger") -> str | None:
    """A warning that begins with `subject`, if the file lies in a synchronised folder or on a network drive."""
    path = path.resolve()
    advice = "Læg den på computerens egen disk, og brug mappen til den ekstra sikkerhedskopi i stedet."
    if any(map(_is_synced, path.parents)):
        return f"{subject} i en mappe, der synkroniseres til skyen. Det kan ødelægge filen. {advice}"
    if _on_network(path):
        return f"{subject} på et netværksdrev. En afbrudt forbindelse kan ødelægge filen. {advice}"
    return None


def warning_before_making(path: Path) -> str | None:
    return location_warning(path, "Datafilen kommer til at ligge")


def safe_folder() -> Path:
    """Where to propose a new data file. It is not Dokumenter, which Windows often syncs without being asked."""
    from platformdirs import user_data_path  # not needed for an ordinary start

    for folder in (Path.home() / "fjvdesk", user_data_path("fjvdesk", appauthor=False)):
        with suppress(OSError):
            if not location_warning(folder / "værk.fjv"):
                folder.mkdir(parents=True, exist_ok=True)
                return folder
    return Path.home()


def _is_synced(folder: Path) -> bool:
    if _SYNCED_NAME.match(folder.name):
        return True
    if any(Path(root) == folder for name in _ONEDRIVE_VARIABLES if (root := os.environ.get(name))):
        return True
    with suppress(OSError):
        reparse_tag = getattr(folder.lstat(), "st_reparse_tag", 0)
        if reparse_tag & ~_CLOUD_TAG_VARIANTS == _CLOUD_REPARSE_TAG:
            return True
        # The home folder holds Dropbox's settings under the name of its mark.
        return folder != Path.home() and any((folder / mark).exists() for mark in _SYNC_MARKS)
    return False


def _on_network(path: Path) -> bool:
    if sys.platform == "win32":
        import ctypes

        return path.drive.startswith("\\\\") or ctypes.windll.kernel32.GetDriveTypeW(path.anchor) == _DRIVE_REMOTE
    with suppress(OSError):
        return filesystem_of(path, Path("/proc/mounts").read_text(errors="replace")).startswith(_NETWORK_FILESYSTEMS)
    return False


def filesystem_of(path: Path, mounts: str) -> str:
    """The type of the innermost mount that holds `path`."""
    filesystems = {}
    for line in mounts.splitlines():
        mount_point, filesystem = line.split()[1:3]
        filesystems[Path(mount_point.replace("\\040", " "))] = filesystem
    for folder in path.parents:
        if folder in filesystems:
            return filesystems[folder]
    return ""
