"""The checker: judges each step of a sheet from the student's own earlier values."""
