"""Finding the cylinders that look like seats and have no bearing on them."""
