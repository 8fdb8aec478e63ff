"""The version of the package, in a file that any part of it may import."""

__version__ = "0.3.0"
