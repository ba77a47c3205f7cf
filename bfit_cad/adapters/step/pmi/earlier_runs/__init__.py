"""Knowing our own entities in a model that was annotated before, and bringing them up to date."""
