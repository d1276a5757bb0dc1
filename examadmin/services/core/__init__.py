"""What every feature works through: the office, loading and editing an assessment, settings and backups."""
