"""Subalgebras, ideals and congruences, and the routes that use the structure of an algebra."""
