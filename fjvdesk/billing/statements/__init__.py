"""One customer's days of a heating year, settled and checked."""
