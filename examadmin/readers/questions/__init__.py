"""Question files of every supported format, read into lists of questions."""
