"""Standard distributions, families, and the likelihood with its derivatives."""
