"""Formal contexts: their intents and frequent sets, the routes for those, and their theory."""
