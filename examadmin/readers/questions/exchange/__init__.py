"""The formats that other programs save questions in."""
