"""Numbers, dates and sort order as a Dane writes and expects them."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from fjvdesk.core.money import rounded
from fjvdesk.core.problems import Refused

MONTHS = (
    "januar", "februar", "marts", "april", "maj", "juni",
    "juli", "august", "september", "oktober", "november", "december",
)  # fmt: skip
_NUMBER = re.compile(r"[-+]?([1-9][0-9]{0,2}(\.[0-9]{3}){1,4}|[0-9]{1,13})(,[0-9]{1,12})?")
_POINT_DECIMAL = re.compile(r"[-+]?[0-9]{1,13}\.[0-9]{1,12}")
_DAY_FIRST = re.compile(
    r"([0-9]{1,2})[./ -]([0-9]{1,2})[./ -]([0-9]{4}|[0-9]{2})|([0-9]{2})([0-9]{2})([0-9]{4}|[0-9]{2})"
)
_DIGITS = re.compile(r"[0-9]+")
# The three characters after z, so that æ, ø and å sort last and in that order.
_LAST_LETTERS = str.maketrans({"æ": "{", "ä": "{", "ø": "|", "ö": "|", "å": "}", "ü": "y", "ł": "l"})


@lru_cache(maxsize=4096)  # prices, rates and small quantities come again in the next letter
def number(value: Decimal | int, decimals: int | None = None, *, at_least: int = 0) -> str:
    """1.234,5: rounded to `decimals`, or else with the decimals that it has (six at most)."""
    figure = rounded(Decimal(value), 6 if decimals is None else decimals)
    whole, _, fraction = f"{figure:,f}".partition(".")
    if decimals is None:
        fraction = fraction.rstrip("0").ljust(at_least, "0")
    whole = whole.replace(",", ".")
    return f"{whole},{fraction}" if fraction else whole


def amount(value: Decimal) -> str:
    return number(value, 2)


def kroner(value: Decimal) -> str:
    return f"{number(value, 2)} kr."


def price(value: Decimal) -> str:
    """A unit price, with at least two decimals and any more that it has: 0,50 or 0,5325."""
    return number(value, at_least=2)


@lru_cache(maxsize=4096)
def day(value: date) -> str:
    return f"{value.day:02}.{value.month:02}.{value.year}"


def long_day(value: date) -> str:
    return f"{value.day}. {MONTHS[value.month - 1]} {value.year}"


def count(how_many: int, one: str, several: str) -> str:
    """A number with its noun: 1 regning, 2 regninger."""
    return f"{number(how_many)} {one if how_many == 1 else several}"


def once_issued(letters: int) -> str:
    """What a question about issuing so many letters warns of."""
    subject = "Brevet får et nummer" if letters == 1 else "Brevene får numre"
    return f"{subject} og kan ikke ændres bagefter."


def listing(words: Sequence[str], last: str = "og") -> str:
    """Words as a sentence lists them: a, b og c."""
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def in_sentence(name: str) -> str:
    """A name as it stands within a sentence: with a small first letter, unless it begins like BBR."""
    return name if name[:2].isupper() else name[:1].lower() + name[1:]


def quoted(names: Sequence[str]) -> str:
    """A listing of names that may themselves hold a comma or an "og"."""
    return listing([f"»{name}«" for name in names])


def parse_number(text: str) -> Decimal:
    """A typed number. A point is a thousands separator where it can be one, and else a decimal point."""
    typed = "".join(text.split()).replace("−", "-")
    if _NUMBER.fullmatch(typed):
        return Decimal(typed.replace(".", "").replace(",", "."))
    if _POINT_DECIMAL.fullmatch(typed):
        return Decimal(typed)
    raise Refused(f"»{text.strip()}« er ikke et tal. Skriv fx 1.234,5.")


def parse_day(text: str) -> date:
    """A typed date: 31.12.2026, 31/12-26, 311226 or 2026-12-31."""
    typed = text.strip()
    try:
        if match := _DAY_FIRST.fullmatch(typed):
            day_of_month, month, year = (part for part in match.groups() if part)
            parsed = date(_full_year(year), int(month), int(day_of_month))
        else:
            parsed = date.fromisoformat(typed)
    except ValueError:
        raise Refused(f"»{typed}« er ikke en dato. Skriv fx 31.12.2026.") from None
    if not 1900 <= parsed.year <= 2200:
        raise Refused(f"Året i »{typed}« kan ikke passe. Skriv fx 31.12.2026.")
    return parsed


def _full_year(digits: str) -> int:
    """A year of two digits lies from 1970 to 2069."""
    year = int(digits)
    if len(digits) == 4:
        return year
    return 2000 + year if year < 70 else 1900 + year


def clean(text: str) -> str:
    """One line of a user's text. NFC, because NFKC would turn m² into m2."""
    return " ".join(unicodedata.normalize("NFC", text).split())


@lru_cache(maxsize=32768)  # a list is sorted again after each change
def sort_key(text: str) -> str:
    """What to sort a text by: æ, ø and å last, accents ignored, and house number 2 before 10."""
    key = text.casefold().translate(_LAST_LETTERS)
    if not key.isascii():
        key = "".join(letter for letter in unicodedata.normalize("NFD", key) if not unicodedata.combining(letter))
    return _DIGITS.sub(lambda digits: digits[0].zfill(16), key)
