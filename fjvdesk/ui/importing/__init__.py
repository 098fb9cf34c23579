"""Bringing the office's files in, and letting everything out again."""
