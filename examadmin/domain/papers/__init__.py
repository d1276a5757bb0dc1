"""Tickets, test forms and variants: what they hold, and who gets which."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
