"""Issued documents on their way out of the program."""
