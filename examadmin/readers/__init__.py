"""Users' files to plain records that keep their cell or line positions."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
