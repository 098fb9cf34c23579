"""The columns of a file of readings."""

from fjvdesk.core.units import WATER
from fjvdesk.exchange.titles import Beside, ImportField, unit_named

ENERGY_UNITS = ("Wh", "kWh", "MWh", "MJ", "GJ")
READING_UNITS = (*ENERGY_UNITS, WATER)
METER_NAMES = (
    "Målernummer, Måler, Måler-id, Målerserienummer, Målerserienr, Varmemåler, Varmemålernr, Energimåler, Mål nr, "
    " Serienummer, Serienr, Målerens serienummer, Meter, Meter id, Meter no, Meter nr, "
    "Meter number, Meter serial, Meter serial number, Serial, Serial no, Serial number, device-identification"
)
UNIT_NAMES = (
    "Måleenhed, Målerenhed, Målerens enhed, Energienhed, Enhed energi, Enh, Unit, Units, Energy unit, Meter unit, "
    "Unit of measure, UoM"
)

_UNIT_WORDS = "Enhed, Enh, Unit"

FIELDS = (
    ImportField("meter", "Målernr", METER_NAMES, required=True),
    ImportField(
        "day",
        "Dato",
        "Aflæsningsdato, Aflæst, Aflæst den, Aflæst dato, Dato for aflæsning, Aflæsningstidspunkt, Aflæsningstid, "
        "Dato og tid, Dato/tid, Tidsstempel, Date, Reading date, Read date, Reading time, Timestamp, Datetime, "
        "Date and time, time_rounded, created",
        "day",
        required=True,
        units=("UTC",),
    ),
    ImportField(
        "energy",
        "Energi",
        "Varmeenergi, Varme, Energi 1, Energi 1 Varmeenergi, Energi E1, E1, Aflæsning, Målerstand, Tællerstand, Stand, "
        "Visning, Målervisning, Energy, Heat, Heat energy, Energy heat, Total energy, Total energy consumption, "
        "Aflæst energi, Akkumuleret energi, Energy reading, Cumulative energy, Reading, Meter reading, "
        "Wh, kWh, MWh, GJ",
        "number",
        required=True,
        units=ENERGY_UNITS,
    ),
    ImportField("unit", "Enhed", UNIT_NAMES, beside=Beside("energy", _UNIT_WORDS)),
    ImportField(
        "volume",
        "Volumen",
        "Volumen 1, Volumen V1, V1, Vand, Vandmængde, Fjernvarmevand, Volume, Volume flow, Total volume, "
        "Aflæst volumen, Akkumuleret volumen, Volume reading, Flow m3, m3",
        "number",
        units=("m3", "l"),
    ),
    ImportField(
        "volume_unit",
        "Volumens enhed",
        "Volumenenhed, Enhed volumen, Volume unit",
        beside=Beside("volume", _UNIT_WORDS),
    ),
    ImportField(
        "e8",
        "E8",
        "Energi 8, Energi E8, Fremført energi, Forward energy, Inlet flow energy, Energy 8, m3 x T1, E8 m3 x T1",
        "number",
        units=("m3C",),
    ),
    ImportField(
        "e9",
        "E9",
        "Energi 9, Energi E9, Returført energi, Return energy, Back flow energy, Energy 9, m3 x T2, E9 m3 x T2",
        "number",
        units=("m3C",),
    ),
    ImportField("time", "Klokkeslæt", "Tid, Tidspunkt, Kl, Klokken, Time, Time of day", units=("UTC",)),
    ImportField(
        "status", "Infokode", "Infokoder, Info, Fejlkode, Alarm, Alarmer, Info code, Info codes, Error code, Status"
    ),
    ImportField("medium", "Målertype", "Medie, Medium, Media, Forbrugsart, Device type"),
    ImportField("estimated", "Skønnet", "Estimeret, Estimated"),
    ImportField("target_day", "Skæringsdato", "Target date", "day"),
    ImportField("target_energy", "Energi på skæringsdato", "Target energy", "number", units=ENERGY_UNITS),
    ImportField("target_volume", "Volumen på skæringsdato", "Target volume", "number", units=("m3", "l")),
)


def reading_unit(text: str | None) -> str:
    """The unit that a text names, spelt as a meter's is, or else nothing."""
    unit = unit_named(text or "") or ""
    return WATER if unit == "m3" else unit
