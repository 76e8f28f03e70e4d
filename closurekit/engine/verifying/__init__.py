"""A count that a second, different computation has confirmed."""
