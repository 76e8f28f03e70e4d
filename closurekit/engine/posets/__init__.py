"""Chains and antichains, and the routes that work from the covers."""
