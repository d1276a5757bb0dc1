"""From a template to dealt papers: all that comes before the first mark."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
