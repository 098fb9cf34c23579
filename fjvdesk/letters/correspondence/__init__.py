"""Letters that ask for no money: free letters, the welcome, heat costs and the month's use."""
