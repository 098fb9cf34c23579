"""Keeping the sheets: versions, next year's prices, what-if and notices."""
