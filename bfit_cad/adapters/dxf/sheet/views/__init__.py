"""The part on paper: which views and details there are, their lines, and the seats among those lines."""
