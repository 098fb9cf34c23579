"""Betalingsservice's fixed-width deliveries: 0601 out, 0602 and 0603 in."""
