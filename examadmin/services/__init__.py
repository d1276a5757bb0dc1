"""One function per use case; each owns its transaction."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
