"""Plain records to PDF, XLSX and exchange formats. Nothing here queries the database."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
