"""Plain records to PDF, XLSX and exchange formats. Nothing here queries the database."""
