"""Feedback on checked calculations: a page for each student, and the group at a glance."""
