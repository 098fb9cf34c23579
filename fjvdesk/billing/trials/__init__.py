"""Calculations that bill nothing: worked cases, the standard house, and comparisons."""
