"""Signed tables, such as a statement, described once and printed in each format."""
