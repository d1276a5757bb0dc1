"""The forms of an assessment: from its snapshot to a PDF, a workbook, or a register that prints as both."""

from examadmin.old_imports import forward_moved_names

forward_moved_names(__name__)
