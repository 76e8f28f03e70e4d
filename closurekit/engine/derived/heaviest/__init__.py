"""The members that weigh most, or enough."""
