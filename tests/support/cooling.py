"""A small utility whose meters show kWh and m³ only, and which charges 1 % for each degree of cooling under 30."""

from datetime import date

from tests.support.town import add_house, add_reading

BY_ENERGY_AND_WATER = "  cooling_formula: {unit: kWh}\n"
_SHEET = """\
utility: Sønder Vrå Varmeværk
valid: {from: 2026-01-01}
area:
  text: Areal
  weights: [{factor: 1}]
yearly:
  - {id: subscription, text: Abonnement, price: 600}
  - {id: fixed, text: Fast bidrag, per: area, price: 25}
usage:
  - {id: heat, text: Varme, per: kWh, price: 0.41}
motivation:
  measure: cooling
  neutral: {rows: [{low: 30}]}
  surcharge: {percent: 1}
  of: heat
"""


def cooling_utility(make_office, folder, formula=BY_ENERGY_AND_WATER):
    path = folder / "sheet.yaml"
    path.write_text(_SHEET + formula, "utf-8")
    return make_office(path)


def kwh_house(books, address="Østergade 1", energy="118000", volume="1619.2", **premises):
    """140 m². With 18.000 kWh and 619,2 m³ it cools by 25 °C. Without `energy` it lacks its last reading."""
    house = add_house(books, "Jens Østergaard", address, m2=140, unit="kWh", **premises)
    add_reading(books, house.meter, date(2025, 12, 31), "100000", "1000")
    if energy:
        add_reading(books, house.meter, date(2026, 12, 31), energy, volume)
    return house
