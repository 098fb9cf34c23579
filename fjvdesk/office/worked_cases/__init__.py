"""Files of worked cases, run without a data file."""
