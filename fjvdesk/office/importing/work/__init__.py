"""What every kind of import shares: its job, its report and its pending changes."""
