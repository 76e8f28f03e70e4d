"""One member for each class under a group."""
