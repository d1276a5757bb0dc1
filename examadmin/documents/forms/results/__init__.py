"""The forms that report grades."""
