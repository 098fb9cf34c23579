"""Crediting a document, and undoing what it caused."""
