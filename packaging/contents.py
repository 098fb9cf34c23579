"""What the bundle holds: the packages that fjvdesk depends on, less their unused parts."""

import re
import sys
import tomllib
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

_PYPROJECT = Path(__file__).resolve().parent.parent / "pyproject.toml"
_UNUSED_MODULES = (
    *("tkinter", "readline", "curses", "lib2to3", "pydoc_data", "unittest", "distutils"),
    *("PySide6.QtTest", "PySide6.QtOpenGL", "PySide6.QtQml", "PySide6.QtDBus", "PySide6.QtNetwork"),
    *("PIL._avif", "PIL.AvifImagePlugin", "PIL._webp", "PIL.WebPImagePlugin"),
    *("PIL._imagingft", "PIL._imagingcms", "PIL._imagingtk", "PIL.ImageQt"),
    *(f"sqlalchemy.dialects.{name}" for name in ("mssql", "mysql", "oracle", "postgresql")),
)
_UNUSED_FILES = re.compile(
    r"opengl32sw|Qt6?(Quick|Qml|OpenGL|VirtualKeyboard)"  # the window is drawn without OpenGL
    r"|plugins/(tls|networkinformation|generic|platforminputcontexts|egldeviceintegrations)/"
    r"|plugins/platforms/(lib)?q(direct2d|minimal|vnc|linuxfb|eglfs|vkkhrdisplay)"
    r"|plugins/imageformats/(lib)?q(icns|tga|tiff|wbmp|pdf)"
    r"|translations/(?!qtbase_da)"
    r"|tzdata/zoneinfo/(?!Europe/Copenhagen|UTC)"
    r"|stdnum/(?!__init__|exceptions|util|luhn|ean|dk/)"
)


def dependencies() -> list[metadata.Distribution]:
    """All that fjvdesk needs to run, however indirectly."""
    project = tomllib.loads(_PYPROJECT.read_text(encoding="utf-8"))["project"]
    needed = {}
    waiting = _applying(project["dependencies"], set())
    while waiting:
        requirement = waiting.pop()
        distribution = metadata.distribution(requirement.name)
        if distribution.name not in needed:
            needed[distribution.name] = distribution
            waiting += _applying(distribution.requires or [], requirement.extras)
    return [needed[name] for name in sorted(needed, key=str.lower)]


def _applying(requirements: list[str], extras: set[str]) -> list[Requirement]:
    """The requirements that hold on this system, with those extras."""
    needs = []
    for need in map(Requirement, requirements):
        if not need.marker or any(need.marker.evaluate({"extra": extra}) for extra in ("", *extras)):
            needs.append(need)
    return needs


def unused_modules() -> list[str]:
    """The unused parts of the dependencies, and every installed package that is no dependency.

    Libraries import much if it happens to be there, as it is in an environment that also runs the tests.
    """
    needed = {"fjvdesk", *(distribution.name for distribution in dependencies())}
    unused = list(_UNUSED_MODULES)
    for module, providers in metadata.packages_distributions().items():
        if needed.isdisjoint(providers) and module not in sys.stdlib_module_names:
            unused.append(module)
    return unused


def is_used(name: str) -> bool:
    """Whether the file of that name within the bundle is to stay."""
    return not _UNUSED_FILES.search(Path(name).as_posix())
