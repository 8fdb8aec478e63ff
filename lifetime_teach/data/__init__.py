"""Lifetimes, reading files, and the bundled data sets."""
