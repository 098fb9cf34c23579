"""Issued documents, the customers' accounts, and what each customer has been asked for."""
