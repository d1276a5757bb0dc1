"""Students, staff and users: their names, and telling who is who."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
