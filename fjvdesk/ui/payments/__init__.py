"""Payments and Betalingsservice."""
