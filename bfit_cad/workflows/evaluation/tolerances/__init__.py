"""The places where callouts stand, the tolerances that are written there, and their conflicts."""
