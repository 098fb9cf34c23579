"""The letters about a year's heat: a conto bills and statements."""
