"""Marks, answers and attendance on their way into the ledger."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
