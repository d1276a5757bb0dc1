"""Method files: finding them, and turning their TOML into the model."""
