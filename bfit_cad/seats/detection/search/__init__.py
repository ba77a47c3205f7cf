"""Proposing the groups of solids that could each be one bearing: by shape, by name, and as mounted units."""
