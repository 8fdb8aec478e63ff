"""Simulated samples under a censoring scheme, and the coverage of intervals."""
