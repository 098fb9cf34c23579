"""Bringing the register and BBR in, and exporting the register in the same columns."""
