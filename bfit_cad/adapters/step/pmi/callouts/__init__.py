"""What a person sees: symbols as strokes, their places round the part, and the saved views."""
