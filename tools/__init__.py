"""Commands for the maintainers. They are not installed with the package."""
