"""Joining texts of which some may be missing."""


def joined(separator: str, *texts: str | None) -> str:
    """The texts with the separator between them. Empty ones are left out: ("a", "", "b") with " · " is "a · b"."""
    return separator.join([text for text in texts if text])
