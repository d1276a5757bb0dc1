"""Users' files to plain records that keep their cell or line positions."""
