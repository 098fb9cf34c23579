"""The self-test, which proves an installation."""
