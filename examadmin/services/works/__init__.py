"""Course projects and theses, from the topic to the defence."""
