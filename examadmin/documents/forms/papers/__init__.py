"""The forms that a student is handed."""
