"""Looking things up in a model's STEP text: the part, unit and side of a face, its features and tolerances."""
