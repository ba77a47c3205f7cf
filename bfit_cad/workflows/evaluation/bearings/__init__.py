"""The bearings that a job lists: their tags and their fits."""
