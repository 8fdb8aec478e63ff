"""Records what a release promises, for the tests in tests/release. See __main__.py."""
