"""The inspection list: written for a review, and read again once it is filled in."""
