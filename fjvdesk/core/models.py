"""The base and the field types of everything that is read from YAML, with errors in Danish."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from fjvdesk.core.problems import Problem, Refused

Location = tuple[str | int, ...]
"""The keys and list positions that lead to a value."""

_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]{1,12}(\.[0-9]{1,15})?")
_LIKE_A_DAY = re.compile(r"[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4}")


def _exact(value: object) -> object:
    """The value as a Decimal. A float is refused, and so is a number with a decimal comma."""
    if isinstance(value, Decimal) and value.is_finite() and abs(value) < 10**12:
        return value
    text = str(value).strip()
    if isinstance(value, str | int) and _PLAIN_NUMBER.fullmatch(text):
        return Decimal(text)
    if re.fullmatch(r"-?[0-9.]+,[0-9]+", text):
        raise ValueError(f"»{text}« har decimalkomma. Skriv {text.replace('.', '').replace(',', '.')}.")
    raise ValueError(f"»{text[:40]}« er ikke et tal. Skriv fx 1234.50, uden tusindtalspunktum.")


def _not_negative(value: Decimal) -> Decimal:
    if value < 0:
        raise ValueError(f"Tallet kan ikke være negativt ({value}).")
    return value


def _iso_day(value: object) -> object:
    if isinstance(value, str):
        try:
            value = date.fromisoformat(value.strip())
        except ValueError:
            raise ValueError(f"»{str(value)[:40]}« er ikke en dato. Skriv fx 2026-12-31.") from None
    if isinstance(value, date) and not 1900 <= value.year <= 2200:
        raise ValueError(f"Året {value.year} kan ikke passe.")
    return value


def listed(value: object) -> object:
    """Lets a list of one be written without its brackets."""
    return value if isinstance(value, list | tuple) else [value]


def _without_exponent(value: Decimal) -> str:
    """By itself, 0.0000001 is written as 1E-7, which `_exact` would not read back."""
    return f"{value:f}"


def _number_or_day(value: object) -> object:
    is_day = isinstance(value, date) or _LIKE_A_DAY.fullmatch(str(value).strip())
    return _iso_day(value) if is_day else _exact(value)


Number = Annotated[Decimal, BeforeValidator(_exact), PlainSerializer(_without_exponent, when_used="json")]
Quantity = Annotated[Number, AfterValidator(_not_negative)]
Day = Annotated[date, BeforeValidator(_iso_day)]
NumberOrDay = Annotated[Number | date, BeforeValidator(_number_or_day)]


class Model(BaseModel):
    # Built on first use, so that the window starts without paying for every schema.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, populate_by_name=True)

    def changed(self, **changes: Any) -> Self:
        """A checked copy with other values."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        return validated(type(self), given | changes)


class YamlModel(Model):
    """A model whose keys people type, so that a misspelt one is met with the nearest right one."""

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: object) -> object:
        if isinstance(data, dict) and (unknown := data.keys() - cls.model_fields.keys()):
            keys = [field.alias or name for name, field in cls.model_fields.items()]
            for key in sorted(unknown - set(keys)):
                if near := get_close_matches(str(key), keys, n=1):
                    raise Misplaced((key,), f"Nøglen »{key}« kendes ikke. Mente du »{near[0]}«?")
        return data


class Misplaced(ValueError):
    """An error that a model raises about one of its own fields."""

    def __init__(self, location: Location, message: str) -> None:
        super().__init__(message)
        self.location = location


M = TypeVar("M", bound=BaseModel)


def path_of(location: Location) -> str:
    return ".".join(map(str, location))


def _at_field(location: Location, message: str) -> Problem:
    return Problem(message, field=path_of(location))


def validated(model: type[M], data: object, problem: Callable[[Location, str], Problem] = _at_field) -> M:
    """The data as a model, or a refusal in Danish. `problem` gives each message its place."""
    try:
        return model.model_validate(data)
    except ValidationError as invalid:
        errors = invalid.errors(include_url=False)
        raise Refused(*(problem(_location(error), _message(error)) for error in errors)) from None


def _location(error: ErrorDetails) -> Location:
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, Misplaced):
        return (*error["loc"], *cause.location)
    return error["loc"]


def _message(error: ErrorDetails) -> str:
    """One of pydantic's errors, in Danish."""
    kind = error["type"]
    context = error.get("ctx", {})
    key = error["loc"][-1] if error["loc"] else ""
    if kind == "value_error":
        return str(context["error"])
    if kind == "missing":
        return f"»{key}« mangler."
    if kind == "extra_forbidden":
        return f"Nøglen »{key}« kendes ikke. Ret eller fjern den."
    if error["input"] is None:
        return "Værdien mangler."
    value = f"»{str(error['input'])[:40]}«"
    if kind in ("literal_error", "enum"):
        choices = context["expected"].replace(" or ", " og ").replace("'", "")
        return f"{value} kendes ikke. Vælg mellem {choices}."
    for limit, words in (("ge", "mindst"), ("gt", "over"), ("le", "højst"), ("lt", "under")):
        if limit in context:
            return f"{value} skal være {words} {context[limit]}."
    if kind in ("too_short", "string_too_short"):
        return "Feltet må ikke være tomt."
    if kind in ("too_long", "string_too_long"):
        return f"Der er højst plads til {context['max_length']}."
    expected = {
        "bool": "true (ja) eller false (nej)",
        "int": "et helt tal",
        "date": "en dato som 2026-12-31",
        "string": "en tekst",
        "tuple": "en liste",
        "list": "en liste",
    }.get(kind.split("_")[0], "nøgler med værdier")
    return f"{value} kan ikke bruges. Her skal stå {expected}."
