"""Exam administration and automatic grading for engineering faculties."""

__version__ = "1.0.0"
