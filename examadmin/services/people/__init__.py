"""Students, groups, staff and the users of the web desk."""
