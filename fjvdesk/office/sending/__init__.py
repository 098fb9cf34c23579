"""The way out for every letter: by mail, as an e-invoice or on paper."""
