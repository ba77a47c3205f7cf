"""The package's version, printed on every sheet."""

__version__ = "0.3.0"
