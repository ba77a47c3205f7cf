"""What one solid is: a ring, a ball, a roller."""
