"""Builds dist/fjvdesk/, which runs without Python, and compiles the Windows installer where NSIS is found.

    python packaging/bootstrap.py installer

PyInstaller bundles for the system that it runs on, so an installer for users must be built on Windows.
"""

import shutil
import subprocess
import sys
from pathlib import Path

from contents import dependencies
from PIL import ImageQt
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

from fjvdesk import __version__

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUNDLE, ICON = ROOT / "dist" / "fjvdesk", ROOT / "build" / "fjvdesk.ico"


def make_icon() -> None:
    reader = QImageReader(str(ROOT / "resources" / "icon.svg"))
    reader.setScaledSize(QSize(256, 256))
    ICON.parent.mkdir(exist_ok=True)
    ImageQt.fromqimage(reader.read()).save(ICON)


def licence_texts() -> str:
    """The summary, then each package's own licence files in the version that is bundled."""
    parts = [(HERE / "LICENSES.md").read_text(encoding="utf-8")]
    for each in dependencies():
        named = each.metadata.get("License-Expression") or each.metadata.get("License", "")
        parts.append(f"{'=' * 79}\n{each.name} {each.version}\n{named}")
        files = (
            file for file in each.files or () if file.name.upper().startswith(("LICEN", "COPYING", "NOTICE", "OFL"))
        )
        parts += [Path(file.locate()).read_text(encoding="utf-8", errors="replace") for file in files]
    return "\n\n".join(parts)


def compile_installer(makensis: str) -> None:
    name = f"fjvdesk-{__version__}-setup.exe" if sys.platform == "win32" else "installer-check-only.exe"
    values = {"VERSION": __version__, "BUNDLE": BUNDLE, "ICON": ICON, "OUTPUT": ROOT / "dist" / name}
    defines = [f"-D{key}={value}" for key, value in values.items()]
    subprocess.run([makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, HERE / "installer.nsi"], check=True)


if __name__ == "__main__":
    make_icon()
    subprocess.run([sys.executable, "-m", "PyInstaller", "--noconfirm", HERE / "fjvdesk.spec"], cwd=ROOT, check=True)
    (BUNDLE / "LICENSES.txt").write_text(licence_texts(), encoding="utf-8")
    subprocess.run([BUNDLE / "fjvdesk", "selftest"], check=True)
    makensis = shutil.which("makensis") or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")
    if not makensis:
        sys.exit(f"{BUNDLE} is built, but there is no installer: install NSIS, and run the command again.")
    compile_installer(makensis)
