"""Issuing, printing and correcting statements."""
