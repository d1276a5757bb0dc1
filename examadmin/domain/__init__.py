"""Rules without I/O: scales, templates, ticket drawing, marking."""
