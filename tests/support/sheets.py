"""Sheets to test on."""

from pathlib import Path

from fjvdesk.tariff.load import load_tariff, parse_sheet, shipped_names
from tests.support.town import add_house, add_standard_year

EVERY_KEY = Path(__file__).parent.parent / "tariff" / "every-key.yaml"
ALL_SHEETS = [*shipped_names(), str(EVERY_KEY)]
HEAD = "utility: Åby Varme\nvalid: {from: 2026-01-01}\n"


def sheet(rules):
    """The rules begin on line 3."""
    return parse_sheet(HEAD + rules.strip("\n"))


def loaded(name):
    return load_tariff(name).sheets[0]


def short_name(name):
    return Path(name).stem


def fill_town(books):
    """Under Hals's sheet the three bring in 13.321,50 + 20.071,50 + 13.321,50 kr. in 2026. The fourth is unread."""
    for number, (name, part) in enumerate(
        [("Anna Holm", {"m2": 130}), ("Bo Storgaard", {"m2": 400}), ("Smeden ApS", {"m2": 130, "use": "workshop"})], 1
    ):
        add_standard_year(books, add_house(books, name, f"Havnegade {number}", parts=[part]).meter, 2026)
    add_house(books, "Dorte Uaflæst", "Havnegade 4")
