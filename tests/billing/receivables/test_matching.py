from decimal import Decimal

import pytest

from fjvdesk.billing.receivables.matching import Home, Matcher, Payer


def test_either_of_a_couple_is_known_by_name():
    matcher = Matcher([Payer(1, "101", "Anne Holm", "Bo Lund"), Payer(2, "102", "Carl Friis")], {}, {})

    for text in ("Fra Anne Holm", "BO LUND varme"):
        match = matcher.match(text, Decimal(500))
        assert (match.customer_id, match.signs) == (1, ("navn",))
    assert matcher.match("Anne Lund", Decimal(500)) is None


@pytest.mark.parametrize(
    ("text", "customer_id"),
    [
        ("Varme Havnegade 12", 1),
        ("HAVNEGADE12, 9370 HALS", 1),
        ("Havnegade 12 A", 2),
        ("Ny Havnegade 12", 3),
        ("Soendergade 4 1.tv", 5),
        ("Søndergade 4", None),
        ("Havnegade 120", None),
    ],
)
def test_a_payer_is_known_by_address(text, customer_id):
    homes = [Home(1, "Havnegade 12"), Home(2, "Havnegade 12A"), Home(3, "Ny Havnegade 12")]
    homes += [Home(4, "Søndergade 4", "1. th"), Home(5, "Søndergade 4", "1. tv")]

    match = Matcher([], {}, {}, homes).match(text, Decimal(500))

    assert (match and match.customer_id) == customer_id
