"""Talks to bfit, and keeps the bearing positions that it calculates."""
