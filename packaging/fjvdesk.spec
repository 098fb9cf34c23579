# PyInstaller recipe: one folder with `fjvdesk` for commands and `fjvdesk-window`, which opens no console.
# Run it through packaging/build.py, which makes the icon and the list of licences first.
import re
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

UNUSED_MODULES = [
    *("tkinter", "readline", "curses", "lib2to3", "pydoc_data", "unittest", "setuptools", "distutils", "pip"),
    # Libraries import these if they are there, as they are beside the tests.
    *("pytest", "hypothesis", "mypy", "rich", "pygments", "numpy", "lxml", "pypdf", "greenlet"),
    *("PySide6.QtTest", "PySide6.QtOpenGL", "PySide6.QtQml", "PySide6.QtDBus"),
    *("PIL._avif", "PIL.AvifImagePlugin", "PIL._imagingft", "PIL._imagingcms", "PIL._imagingtk", "PIL.ImageQt"),
    *(f"sqlalchemy.dialects.{name}" for name in ("mssql", "mysql", "oracle", "postgresql")),
]
UNUSED_FILES = re.compile(
    r"opengl32sw|Qt6?(Quick|Qml|OpenGL|VirtualKeyboard)"  # the window is drawn without OpenGL
    r"|plugins/(tls|networkinformation|generic|platforminputcontexts|egldeviceintegrations)/"
    r"|plugins/platforms/(lib)?q(direct2d|minimal|vnc|linuxfb|eglfs|vkkhrdisplay)"
    r"|plugins/imageformats/(lib)?q(icns|tga|wbmp|pdf)"
    r"|translations/(?!qtbase_da)"
    r"|tzdata/zoneinfo/(?!Europe/Copenhagen|UTC)"
    r"|stdnum/(?!__init__|exceptions|util|luhn|ean|dk/)"
)


def used(files):
    return [file for file in files if not UNUSED_FILES.search(Path(file[0]).as_posix())]


root = Path(SPECPATH).parent
# The window and the commands import their parts by name, which the analysis cannot see.
modules = [
    ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    for path in (root / "fjvdesk").rglob("*.py")
]
analysis = Analysis(
    [str(root / "packaging" / "launch.py")],
    pathex=[str(root)],
    hiddenimports=[*modules, "sqlalchemy.dialects.sqlite", "_rl_accel"],
    datas=[
        (str(root / "resources"), "fjvdesk/_bundled/resources"),
        (str(root / "tariffs"), "fjvdesk/_bundled/tariffs"),
        *collect_data_files("font_source_sans_pro", includes=["**/*-Regular.ttf", "**/*-Semibold.ttf"]),
        *collect_data_files("tzdata"),
    ],
    module_collection_mode={"stdnum": "py"},  # LGPL: as source files, so that it can be replaced
    excludes=UNUSED_MODULES,
)
archive = PYZ(analysis.pure)
icon = str(root / "build" / "fjvdesk.ico")
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("fjvdesk", True), ("fjvdesk-window", False))
]
COLLECT(*programs, used(analysis.binaries), used(analysis.datas), name="fjvdesk")
