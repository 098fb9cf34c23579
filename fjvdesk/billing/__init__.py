"""Pure calculation. Nothing here knows a database, a clock or a window."""
