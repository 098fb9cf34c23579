"""The tariff sheet: its schema, and loading and checking it."""
