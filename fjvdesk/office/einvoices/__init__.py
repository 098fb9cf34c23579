"""Bills to customers with an EAN number, as files for an access point."""
