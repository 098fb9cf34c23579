"""Invoices and credit notes as UBL 2.1, in the two dialects that Danish receivers take."""
