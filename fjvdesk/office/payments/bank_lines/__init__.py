"""What the bank's lines are to each other and to the accounts, so that each payment is booked once."""
