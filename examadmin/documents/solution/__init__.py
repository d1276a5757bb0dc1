"""Worked solutions: formulas, plots and sketches on framed A4 sheets."""
