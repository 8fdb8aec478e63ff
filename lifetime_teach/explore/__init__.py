"""Live figures. Each is a function that returns an `Explorer`, and each works with no argument."""
