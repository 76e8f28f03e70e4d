"""Families that are given by implications and clauses, and the routes that need only those."""
