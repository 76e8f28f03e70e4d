"""Families that other families define."""
