"""Questions in a Word document."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
