"""Rosters, marks and answers, from a table in any format."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
