"""Budgets, a conto rates and one-off charges."""
