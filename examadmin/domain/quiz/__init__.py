"""Module tests: composing forms, reading what students chose, and marking it."""
