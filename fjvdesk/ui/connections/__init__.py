"""Connection cases, from enquiry to heat on."""
