"""Folders in which a data file is at risk."""

import re
import sys
from contextlib import suppress
from pathlib import Path

_SYNCED = re.compile(
    r"onedrive|dropbox|google ?dr(ive|ev)|my drive|mit drev|icloud|nextcloud|sharepoint|cloudstorage", re.I
)
_NETWORK_FILESYSTEMS = ("nfs", "cifs", "smb", "fuse.sshfs", "davfs", "fuse.gvfsd", "afs")
_DRIVE_REMOTE = 4


def location_warning(path: Path) -> str | None:
    """A warning if the file lies in a synchronised folder or on a network drive."""
    path = path.resolve()
    advice = "Læg den på computerens egen disk, og brug mappen til den ekstra sikkerhedskopi i stedet."
    if any(_SYNCED.match(part) for part in path.parent.parts):
        return f"Datafilen ligger i en mappe, der synkroniseres til skyen. Det kan ødelægge filen. {advice}"
    if _on_network(path):
        return f"Datafilen ligger på et netværksdrev. En afbrudt forbindelse kan ødelægge filen. {advice}"
    return None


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
