"""What is owed, how it is asked for, and what follows when it is not paid."""
