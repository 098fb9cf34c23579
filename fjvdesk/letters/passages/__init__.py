"""The tables and passages that several letters share."""
