"""Prøveafregning: a year that an earlier system has settled, settled again here and compared."""
