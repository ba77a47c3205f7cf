"""Judging one group of solids: how it is built, which bearing it would be, and whether it is one."""
