"""The window. It does no arithmetic and no SQL."""
