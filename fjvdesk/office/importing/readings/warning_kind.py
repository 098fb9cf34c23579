"""What a meter's warning is about. The values are stored in data files and must not change."""

from enum import StrEnum


class WarningKind(StrEnum):
    LEAK = "leak"
    FAULT = "fault"
    USE = "use"
    TEMPERATURE = "temperature"
