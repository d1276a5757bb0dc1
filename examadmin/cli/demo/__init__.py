"""The demo: a term of a made-up faculty, run through the real commands."""
