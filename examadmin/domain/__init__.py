"""Rules without I/O: scales, templates, ticket drawing, marking."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
