"""Reads the document's solids and their cylindrical faces."""
