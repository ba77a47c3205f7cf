"""Writes callouts into the document, as 3D labels and on TechDraw's dimensions."""
