# PyInstaller recipe: one folder with `fjvdesk` for commands and `fjvdesk-window`, which opens no console.
# Run it through packaging/build.py, which makes the icon and the list of licences first.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

sys.path.append(SPECPATH)
import contents


def used(files):
    return [file for file in files if contents.is_used(file[0])]


root = Path(SPECPATH).parent
# The window and the commands import their parts by name, which the analysis cannot see.
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for path in (root / "fjvdesk").rglob("*.py")
]
# Libraries import these by name, or from compiled code.
hidden = ["sqlalchemy.dialects.sqlite", "_rl_accel", "isal.igzip_lib"]
analysis = Analysis(
    [str(root / "packaging" / "launch.py")],
    pathex=[str(root)],
    hiddenimports=[*modules, *hidden],
    datas=[
        (str(root / "resources"), "fjvdesk/_bundled/resources"),
        (str(root / "tariffs"), "fjvdesk/_bundled/tariffs"),
        *collect_data_files("font_source_sans_pro", includes=["**/*-Regular.ttf", "**/*-Semibold.ttf"]),
        *collect_data_files("tzdata"),
    ],
    module_collection_mode={"stdnum": "py"},  # LGPL: as source files, so that it can be replaced
    excludes=contents.unused_modules(),
)
archive = PYZ(analysis.pure)
icon = str(root / "build" / "fjvdesk.ico")
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("fjvdesk", True), ("fjvdesk-window", False))
]
COLLECT(*programs, used(analysis.binaries), used(analysis.datas), name="fjvdesk")
