"""Budgets, their rates, and where a year is heading."""
