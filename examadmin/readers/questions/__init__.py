"""Question files of every supported format, read into lists of questions."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
