"""Waivers, and the fingerprints by which they quote findings."""
