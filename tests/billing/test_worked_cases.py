from pathlib import Path

import pytest

from fjvdesk.billing.trials.worked_cases import WorkedCase, calculate, misses
from fjvdesk.core.problems import Refused
from fjvdesk.core.yamlfile import read_yaml
from fjvdesk.tariff.load import load_tariff

FOLDER = Path(__file__).parent.parent / "cases"
FILES = [read_yaml(path) for path in sorted(FOLDER.glob("*.yaml"))]
CASES = [file.validated(WorkedCase, index) for file in FILES for index in range(len(file.data))]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.tariff}: {case.name}")
def test_a_worked_case_gives_its_figures(case):
    tariff = load_tariff(case.tariff, FOLDER)
    if case.expect.refused:
        with pytest.raises(Refused):
            calculate(case, tariff)
    else:
        result = calculate(case, tariff)
        assert misses(case.expect, result) == []
        assert all(line.working and line.clause for line in result.bill.lines)
