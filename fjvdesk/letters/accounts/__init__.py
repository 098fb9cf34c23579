"""The account statement, and the letters that credit or annul others."""
