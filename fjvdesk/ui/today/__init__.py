"""The day's overview, which Ejendomme shows while nothing is selected."""
