"""How the numbers are found: Newton's method, roots, constraints and the global search."""
