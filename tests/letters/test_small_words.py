from decimal import Decimal

from fjvdesk.billing.pricing.lines import free_line
from fjvdesk.core import danish
from fjvdesk.letters.passages.parts import line_rows


def test_a_fee_line_names_its_clause_only_where_that_says_more_than_that_it_is_a_fee():
    fees = [free_line("Rykker", Decimal(1), "stk.", Decimal(100), clause=clause) for clause in ("Gebyrer", "§ 4")]

    plain, cited = map(str, line_rows(fees))

    assert "Gebyrer" not in plain
    assert "· § 4" in cited


def test_one_letter_is_spoken_of_in_the_singular():
    assert danish.once_issued(1).startswith("Brevet får et nummer")
    assert danish.once_issued(2).startswith("Brevene får numre")
