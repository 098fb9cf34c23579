"""What was used: meters, readings, estimates and the weather."""
