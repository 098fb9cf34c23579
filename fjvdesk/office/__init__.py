"""What a case handler does. One operation is one transaction."""
