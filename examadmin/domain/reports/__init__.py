"""What is told about results: to a student, an instructor or the dean's office."""
