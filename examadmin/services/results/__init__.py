"""Closing, retakes, and reading the results back."""
