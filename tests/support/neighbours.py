"""Two neighbours whose meters are read at midsummer too."""

from datetime import date

from tests.support.town import add_house, add_reading
from tests.support.yearend import read_house


def neighbours(books):
    """Søren's meter counts 10 and then 8,1 MWh in 2026, and Åse's 6 and then 4. Both return the water at 33 °C."""
    one = read_house(books)
    add_reading(books, one.meter, date(2026, 6, 30), "110", "2250", "153000", "74250")
    other = add_house(books, "Åse Bækgård", "Havnegade 14")
    add_reading(books, other.meter, date(2025, 12, 31), "50", "1000", "68000", "33000")
    add_reading(books, other.meter, date(2026, 6, 30), "56", "1150", "78200", "37950")
    add_reading(books, other.meter, date(2026, 12, 31), "60", "1250", "85000", "41250")
    return one, other
