"""Free letters, the welcome, the statement of heat costs, monthly information and the list of members."""
