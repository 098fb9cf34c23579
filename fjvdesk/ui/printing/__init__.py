"""Getting the pages of a PDF to a printer."""
