"""Changes in who pays from when: moves, owners, and a first day that follows its meter."""
