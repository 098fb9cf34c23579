"""Letters: composed from results as frozen documents, and drawn from those as PDF."""
