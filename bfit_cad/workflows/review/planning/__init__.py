"""Decides what a review does with each file that it is given."""
