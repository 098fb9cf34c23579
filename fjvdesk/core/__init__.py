"""Money, periods, units, Danish text and problems: what every other layer shares."""
