"""Estimates that assume no family: Kaplan–Meier, Turnbull and plotting positions."""
