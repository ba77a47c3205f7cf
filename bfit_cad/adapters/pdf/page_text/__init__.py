"""From the letters of a page to its lines of text, with the diameter signs that are only drawn."""
