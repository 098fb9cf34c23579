"""Writing to customers between the bills, and the list of members."""
