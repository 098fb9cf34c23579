"""Payments, Betalingsservice and the journal."""
