"""What the office should do next: Huskeliste and Kom i gang."""
