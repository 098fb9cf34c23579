"""A sheet as plain keys and values, which can be changed and checked again, and as YAML."""

import re
from decimal import Decimal
from enum import Enum
from typing import Any

import yaml
from pydantic import BaseModel

from fjvdesk.core.models import Location
from fjvdesk.tariff.charge import Condition, TableRow
from fjvdesk.tariff.sheet import Sheet

Data = dict[str, Any]

THREE_DECIMALS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
"""What a Dane would read as thousands."""

_FIRST_KEYS = ("id", "text", "clause", "from", "to", "is", "up_to", "when", "valid", "per")
_FIRST_KEYS_OF_A_ROW = ("is", "up_to", "below")


def as_data(sheet: Sheet) -> Data:
    """The sheet under the YAML's keys and without the defaults. Numbers are decimals, and dates are dates."""
    data: Data = _plain(sheet)
    return data


def value_at(data: Any, location: Location) -> Any:
    for step in location:
        data = data[step]
    return data


def sheet_yaml(sheet: Sheet) -> str:
    """The sheet as YAML that reads back as an equal sheet. A key of several lines has a blank line before it."""
    text = ""
    for key, value in as_data(sheet).items():
        part = yaml.dump(
            {key: value},
            Dumper=_Dumper,
            allow_unicode=True,
            sort_keys=False,
            width=150,
            default_flow_style=None if isinstance(value, dict | list) else False,
        )
        if part.count("\n") > 1:
            text += "\n"
        text += part
    return text


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return _plain_model(value)
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, dict):
        return {key: _plain(inner) for key, inner in value.items()}
    if isinstance(value, tuple):
        return [_plain(inner) for inner in value]
    return value


def _plain_model(model: BaseModel) -> Data:
    """The fields that differ from their defaults, with those first that a reader looks for first."""
    data = {}
    for name, field in type(model).model_fields.items():
        if name in model.model_fields_set:
            value = getattr(model, name)
            if value != field.get_default(call_default_factory=True):
                data[field.alias or name] = _plain(value)
    if isinstance(model, Sheet | Condition):
        return data
    first_keys = _FIRST_KEYS_OF_A_ROW if isinstance(model, TableRow) else _FIRST_KEYS
    return {key: data[key] for key in first_keys if key in data} | data


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)


def _number(dumper: _Dumper, number: Decimal) -> yaml.ScalarNode:
    whole, point, decimals = f"{number:f}".partition(".")
    text = whole + point + decimals[:2] + decimals[2:].rstrip("0")
    if THREE_DECIMALS.fullmatch(text):
        text += "0"  # 1.234 would be refused as thousands, and 1.2340 is not
    return dumper.represent_scalar(f"tag:yaml.org,2002:{'float' if point else 'int'}", text)


def _text(dumper: _Dumper, text: str) -> yaml.ScalarNode:
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, None if text.isprintable() else '"')


_Dumper.add_representer(Decimal, _number)
_Dumper.add_representer(str, _text)
