"""Closure systems, which move between an operator, rules and a context."""
