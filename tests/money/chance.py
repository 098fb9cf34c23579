"""Seeded chance, in the terms that a life needs."""

import random
from datetime import timedelta
from decimal import Decimal

from tests.money.sentences import kroner


class Chance(random.Random):
    def happens(self, share):
        return self.random() < share

    def day_near(self, day, least, most):
        return day + timedelta(self.randint(least, most))

    def amount(self, least, most):
        return kroner(Decimal(self.randint(least * 100, most * 100)) / 100)

    def weighted(self, weights):
        """One of the keys."""
        return self.choices(list(weights), list(weights.values()))[0]
