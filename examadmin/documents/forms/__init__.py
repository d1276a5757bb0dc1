"""The forms of an assessment: from its snapshot to a PDF, a workbook, or a register that prints as both."""
