"""The letters that tell of new prices and new rates."""
