"""Faces and cliques, and the routes that work from facets or from a graph."""
