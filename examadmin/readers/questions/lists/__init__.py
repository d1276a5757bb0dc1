"""Questions as people type them: numbered lists under headings."""
