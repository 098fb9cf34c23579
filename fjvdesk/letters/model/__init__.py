"""What a document is made of, as it is stored."""
