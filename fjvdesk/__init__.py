"""Register, offers, billing and annual statements for a small Danish district-heating utility."""

__version__ = "1.0.0"
__all__ = ["__version__"]
