"""Checking calculations, in an assessment or with no database."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
