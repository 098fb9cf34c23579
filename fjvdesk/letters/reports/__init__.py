"""Papers that go to no one customer: the price list, and reports for the board and the auditor."""
