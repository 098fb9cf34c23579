"""The journal for the accounting system, closing the year, and the year's figures."""
