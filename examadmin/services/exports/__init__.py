"""Documents of an assessment: which there are, making them, and saving them."""
