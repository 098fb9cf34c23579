"""What is heated and what it costs: areas, charges and priced lines."""
