"""What every PDF is made of: the font, paragraphs, tables and pages."""
