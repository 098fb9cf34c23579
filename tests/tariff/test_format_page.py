import re
from pathlib import Path

import pytest

from fjvdesk.billing.trials.standard_house import standard_house
from fjvdesk.core.yamlfile import parse_yaml
from fjvdesk.tariff.cautions import cautions
from fjvdesk.tariff.facts import FACTS
from fjvdesk.tariff.fee_roles import FEE_ROLES
from fjvdesk.tariff.load import sheet_of
from tests.support.sheets import EVERY_KEY

PAGE = (Path(__file__).parents[2] / "docs" / "sheet-format.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_each_example_is_a_sheet_that_bills_without_warnings(example):
    file = parse_yaml(example, "example")
    file.data = parse_yaml(EXAMPLES[0], "first").data | file.data

    sheet = sheet_of(file)

    assert list(cautions(sheet)) == []
    assert standard_house(sheet).total > 0


def test_the_page_names_every_key_fact_and_fee():
    places = parse_yaml(EVERY_KEY.read_text(encoding="utf-8"), "").lines
    keys = {at[-1] for at in places if at and isinstance(at[-1], str) and "when" not in at[-2:-1]}

    assert [name for name in (*keys, *FACTS, *FEE_ROLES) if not re.search(rf"[`.{{ \n]{name}[`:.]", PAGE)] == []
