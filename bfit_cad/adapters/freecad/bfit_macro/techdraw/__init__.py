"""Tells which seat a dimension of a drawing measures. It changes nothing."""
