"""Reads JSON with every number as its exact text, and says in Danish where it is broken."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fjvdesk.exchange.table import Figure
from fjvdesk.exchange.text_file import TextFile, refused

MAX_JSON_BYTES = 200_000_000


def parse_json(text: str, path: Path, line: int = 1, keep: Callable[[dict[str, Any]], Any] | None = None) -> Any:
    """JSON that begins on `line` of the file at `path`. `keep` may shrink each object as soon as it is read."""
    try:
        return json.loads(
            text.strip("\ufeff\x1a"), parse_float=Figure, parse_int=Figure, parse_constant=str, object_hook=keep
        )
    except json.JSONDecodeError as error:
        message = f"Teksten er ikke gyldig JSON ved tegn {error.colno}. Hent filen igen."
        raise refused(path, message, line + error.lineno - 1) from None
    except RecursionError:
        raise refused(path, "Filen er for dybt indlejret. Er det den rigtige fil?") from None


def read_json(file: TextFile, keep: Callable[[dict[str, Any]], Any] | None = None) -> Any:
    if file.path.stat().st_size > MAX_JSON_BYTES:
        raise refused(file.path, f"JSON-filen er større end {MAX_JSON_BYTES // 10**6} MB. Hent et mindre udtræk.")
    with file.open() as text:
        return parse_json(text.read(), file.path, keep=keep)


def scalar(value: object) -> str:
    """A text or a number as it stands. Null is empty, and anything else is text that no parser accepts."""
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if value is None:
        return ""
    if isinstance(value, list | dict):
        return "[…]"
    return str(value).lower()
