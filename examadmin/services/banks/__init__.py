"""Question banks: keeping, importing and exporting them."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
