"""Backups, restoring, verifying and personal data."""
