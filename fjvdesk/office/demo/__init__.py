"""An invented utility to try the program on."""
