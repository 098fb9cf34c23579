"""Who is supplied, and the dated facts of their installations."""
