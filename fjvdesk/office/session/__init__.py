"""What every operation is given: the books, their settings and their sheets."""
