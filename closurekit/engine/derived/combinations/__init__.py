"""Unions, intersections and differences."""
