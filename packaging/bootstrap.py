"""Sets up a fresh clone with nothing but Python, then opens the window, runs the checks or builds the installer.

python packaging/bootstrap.py run [ARGUMENTS FOR FJVDESK]
python packaging/bootstrap.py test [ARGUMENTS FOR PYTEST]
python packaging/bootstrap.py installer
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")

# What Qt loads on Linux, with its package in Debian and Ubuntu. Other systems name their packages by the library.
ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libbrotlidec.so.1": "libbrotli1",
}
ON_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def call(*command: object) -> int:
    return subprocess.call([str(word) for word in command], cwd=ROOT)


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system(debian: list[str], libraries: list[str]) -> None:
    """Installs if we may, and otherwise stops with the one line that does."""
    if shutil.which("apt-get"):
        line = f"apt-get update && apt-get install -y {' '.join(debian)}"
    elif libraries and (tool := "dnf" if shutil.which("dnf") else "zypper" if shutil.which("zypper") else ""):
        line = f"{tool} install -y " + " ".join(f'"{library}()(64bit)"' for library in libraries)
    else:
        sys.exit(f"Installér disse systempakker, og kør kommandoen igen: {' '.join(libraries or debian)}")
    as_root = [] if os.geteuid() == 0 else ["sudo", "-n"]
    may = not as_root or (shutil.which("sudo") and not subprocess.call([*as_root, "true"], stderr=subprocess.DEVNULL))
    if not may or call(*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "sh", "-c", line):
        sys.exit(f"Der mangler nogle systempakker. Kør denne linje, og prøv så igen:\n\n  sudo sh -c '{line}'")


def ensure_qt_libraries() -> None:
    if sys.platform != "linux":
        return
    needed = ALWAYS | (ON_X11 if os.environ.get("DISPLAY") else {})
    missing = {library: package for library, package in needed.items() if not loads(library)}
    fonts = [] if any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")) else ["fonts-dejavu-core"]
    if missing or fonts:
        install_system([*missing.values(), *fonts], list(missing))


def ensure_venv(extra: str) -> None:
    """Installs again only when the project's needs have changed."""
    stamp, needs = VENV / f"installed{extra}", hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.is_file() and stamp.read_text() == needs:
        return
    print("Installerer fjvdesk i .venv. Det tager et par minutter første gang.", flush=True)
    if not shutil.which("pip", path=SCRIPTS):
        try:
            import ensurepip  # noqa: F401  (Debian ships Python without it)
        except ImportError:
            install_system([f"python3.{sys.version_info.minor}-venv"], [])
        venv.create(VENV, with_pip=True)
    if call(SCRIPTS / "python", "-m", "pip", "install", "--quiet", "--no-compile", "--editable", f".{extra}"):
        sys.exit("Installationen mislykkedes. Se beskeden ovenfor, og kontrollér internetforbindelsen.")
    stamp.write_text(needs)


def run(arguments: list[str]) -> int:
    ensure_venv("")
    has_display = sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
    if has_display:
        ensure_qt_libraries()
    if has_display or arguments:
        return subprocess.call([str(SCRIPTS / "python"), "-m", "fjvdesk", *arguments])
    print("Der er ingen skærm, så i stedet afregnes en demo.", flush=True)
    (ROOT / "demo").mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="hals-", dir=ROOT / "demo"))
    return call(
        SCRIPTS / "python",
        "-m",
        "fjvdesk",
        "demo",
        folder / "demo.fjv",
        "--tariff",
        "hals",
        "--size",
        60,
        "--pdf",
        folder,
    )


def test(arguments: list[str]) -> int:
    ensure_qt_libraries()
    ensure_venv("[dev]")
    # mypy uses one core, so it runs beside the other checks.
    mypy = subprocess.Popen([SCRIPTS / "mypy"], cwd=ROOT, stdout=subprocess.PIPE, text=True)
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "--quiet", "."],
        ["lint-imports"],
        ["pytest", "-q", "-n", "auto", "--dist", "worksteal", *arguments],
    ]
    failed = [" ".join(check) for check in checks if call(SCRIPTS / check[0], *check[1:])]
    print(mypy.communicate()[0], end="")
    if mypy.returncode:
        failed.append("mypy")
    if failed:
        print(f"Failed: {'; '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


def installer(_: list[str]) -> int:
    ensure_qt_libraries()
    ensure_venv("[bundle]")
    return call(SCRIPTS / "python", ROOT / "packaging" / "build.py")


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036  (this script is what an older Python meets first)
        sys.exit("fjvdesk kræver Python 3.11 eller nyere. Hent den på python.org.")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process compiles everything again
    jobs = {"run": run, "test": test, "installer": installer}
    if len(sys.argv) < 2 or sys.argv[1] not in jobs:
        sys.exit(__doc__)
    sys.exit(jobs[sys.argv[1]](sys.argv[2:]))
