"""A calculation as a part of an assessment."""
