"""Questions in the formats that Moodle imports."""
