"""Billing rates and one-off amounts, and giving them back."""
