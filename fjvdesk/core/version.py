"""The program's version, which the package, the bundle and the installer all read."""

__version__ = "2.0.0"
