"""One cell as text, cleared of what a spreadsheet or an export has done to it."""

import re
import unicodedata

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.table import Figure
from fjvdesk.exchange.write_table import FORMULA_STARTS

LONGEST_TEXT = 2000
_INVISIBLE = dict.fromkeys([*range(9), *range(14, 28), 0x7F, 0xAD, *range(0x200B, 0x2010), 0x2060, 0xFEFF])
_NOTHING = frozenset(("", "-", "–", "null", "NULL", "n/a", "N/A", "NA", "NaN", "nan", "None", "\\N"))


def cell_text(cell: str) -> str:
    """A cell's text, without invisible signs and what spreadsheets add to keep a text a text."""
    text = danish.clean(cell.translate(_INVISIBLE))
    if text.startswith('="') and text.endswith('"') and text[2:-1].isdecimal():
        return text[2:-1]
    return text[1:] if text.startswith("'") and text.lstrip("'").startswith(FORMULA_STARTS) else text


def shown_cell(cell: str) -> str:
    """A cell as the user would type it: a figure has a decimal comma."""
    return cell.replace(".", ",") if type(cell) is Figure else cell_text(cell[:LONGEST_TEXT])


def is_empty(cell: str) -> bool:
    return cell.strip() in _NOTHING


def identifier(cell: str) -> str:
    """A number that names something. It is text, but a spreadsheet may have treated it as a figure."""
    text = unicodedata.normalize("NFKC", cell_text(cell)).lstrip("'")
    if short := re.fullmatch(r"([0-9])[.,]?([0-9]*)e\+([0-9]{1,3})", text, re.IGNORECASE):
        if len(short[2]) == int(short[3]):
            return short[1] + short[2]
        raise Refused(f"»{text}« er forkortet af regnearket. Formatér kolonnen som tekst, og skriv nummeret igen.")
    if re.fullmatch(r"[1-9][0-9]{0,2}([., ][0-9]{3})+", text) and type(cell) is not Figure:
        return re.sub(r"[., ]", "", text)
    if whole := re.fullmatch(r"([0-9]+)[.,]00?", text):
        return whole[1]
    return "" if is_empty(text) else text
