from decimal import Decimal

from fjvdesk.billing.receivables.matching import Matcher, Payer


def test_either_of_a_couple_is_known_by_name():
    matcher = Matcher([Payer(1, "101", "Anne Holm", "Bo Lund"), Payer(2, "102", "Carl Friis")], {}, {})

    for text in ("Fra Anne Holm", "BO LUND varme"):
        match = matcher.match(text, Decimal(500))
        assert (match.customer_id, match.signs) == (1, ("navn",))
    assert matcher.match("Anne Lund", Decimal(500)) is None
