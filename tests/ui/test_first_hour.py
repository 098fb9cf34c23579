"""From the welcome page to a printed statement and an offer, with a utility's own tariff and its list as it is.

Østergade 1 has 140 m², 60 m² of basement, 18.000 kWh and 619,2 m³, which is 25 °C of cooling:
600 + 3.500 + 750 + 7.380 + 5 % of 7.380 = 12.599 kr., or 15.748,75 with VAT.
The offer is 18.000 + 7 m × 900 = 24.300 kr., or 30.375,00 with VAT.
"""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
NOT_ANSWERING = 600  # seconds


def test_a_new_utility_reaches_its_statements_and_an_offer_in_few_screens_and_clicks(tmp_path):
    command = [sys.executable, "-m", "tests.support.first_hour", str(tmp_path)]

    played = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=NOT_ANSWERING)

    assert played.returncode == 0, played.stderr
    read = json.loads(played.stdout)
    print(read["screens"], read["clicks"])
    assert "30 installationer" in read["steps"]
    assert "2 mangler pr. 30.06.2026" in read["steps"]
    assert "Jens Østergaard" in read["statement"]
    assert "15.748,75" in read["statement"]
    assert "UDKAST" not in read["statement"]
    assert "30.375,00" in read["offer"]
    assert len(read["screens"]) <= 12, read["screens"]
    assert read["clicks"] <= 40
