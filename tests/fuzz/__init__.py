"""Fuzzers for the readers of users' files. `make fuzz` runs them; the test suite only checks that they still work."""
