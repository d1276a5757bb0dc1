"""The bare programs that the commands are compared with."""

CLICK = "import click"

# Its quickest way: streaming, values only.
OPENPYXL = """
import sys, openpyxl
for row in openpyxl.load_workbook(sys.argv[1], read_only=True).active.iter_rows(values_only=True):
    pass
"""

# The lines come ready broken, in one font, and reportlab's slow ASCII85 encoding is off.
CANVAS = """
import json, sys
from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import Canvas
rl_config.useA85 = 0
pdfmetrics.registerFont(ttfonts.TTFont("serif", sys.argv[2]))
canvas = Canvas("bare.pdf")
for page in json.load(open(sys.argv[1])):
    canvas.setFont("serif", 14)
    for number, line in enumerate(page):
        canvas.drawString(57, 800 - 17 * number, line)
    canvas.showPage()
canvas.save()
"""

SOLVE = """
import json, sys
from reference_solver import SolverError, load_method, solve
method = load_method("v-belt")
for givens in json.load(open(sys.argv[1]))[: int(sys.argv[2])]:
    try:
        solve(method, givens)
    except SolverError:
        pass
"""
