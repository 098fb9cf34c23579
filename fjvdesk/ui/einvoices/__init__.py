"""E-invoices in the window."""
