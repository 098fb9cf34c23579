"""Meters as things: what they are, when they must be checked, and what went wrong with them."""
