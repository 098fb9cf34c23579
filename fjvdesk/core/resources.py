"""Finds `resources/` and `tariffs/`: beside the package in a checkout, inside it once installed."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def bundled(*parts: str) -> Path:
    beside = _PACKAGE.parent
    in_checkout = (beside / "pyproject.toml").is_file() and (beside / "tariffs").is_dir()
    root = beside if in_checkout else _PACKAGE / "_bundled"
    return root.joinpath(*parts)
