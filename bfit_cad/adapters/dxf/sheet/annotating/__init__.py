"""The dimensions, symbols and notes round a view, and the search for their places."""
