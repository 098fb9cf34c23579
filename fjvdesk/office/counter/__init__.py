"""The counter: what the office needs when a customer rings, and the notes that it takes."""
