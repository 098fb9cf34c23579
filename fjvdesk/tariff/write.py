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
    """Under the YAML's keys and without the defaults. Numbers are decimals, and dates are dates."""
    data: Data = _plain(sheet)
    return data


def value_at(data: Any, location: Location) -> Any:
    for step in location:
        data = data[step]
    return data


def sheet_yaml(sheet: Sheet) -> str:
    """Reads back as an equal sheet."""
    parts = (
        yaml.dump(
            {key: value},
            Dumper=_Dumper,
            allow_unicode=True,
            sort_keys=False,
            width=150,
            default_flow_style=None if isinstance(value, dict | list) else False,
        )
        for key, value in as_data(sheet).items()
    )
    return "".join(f"\n{part}" if part.count("\n") > 1 else part for part in parts)


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        data = {
            field.alias or name: _plain(getattr(value, name))
            for name, field in fields.items()
            if name in value.model_fields_set and getattr(value, name) != field.get_default(call_default_factory=True)
        }
        if isinstance(value, Sheet | Condition):
            return data
        first = _FIRST_KEYS_OF_A_ROW if isinstance(value, TableRow) else _FIRST_KEYS
        return {key: data[key] for key in first if key in data} | data
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return [_plain(each) for each in value] if isinstance(value, tuple) else value


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)


def _number(dumper: _Dumper, number: Decimal) -> yaml.ScalarNode:
    whole, point, decimals = f"{number:f}".partition(".")
    text = whole + point + decimals[:2] + decimals[2:].rstrip("0")
    text += "0" if THREE_DECIMALS.fullmatch(text) else ""
    return dumper.represent_scalar(f"tag:yaml.org,2002:{'float' if point else 'int'}", text)


def _text(dumper: _Dumper, text: str) -> yaml.ScalarNode:
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, None if text.isprintable() else '"')


_Dumper.add_representer(Decimal, _number)
_Dumper.add_representer(str, _text)
