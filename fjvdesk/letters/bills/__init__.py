"""The plain invoice, its credit note, and the notice of a new way to pay."""
