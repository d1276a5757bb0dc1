import subprocess
import sys

import pytest

HEAVY = {"alembic", "docx", "flask", "msgspec", "openpyxl", "reportlab", "rich", "sqlalchemy"}
PROGRAM = """
import sys
from examadmin.cli.main import application
application.main(sys.argv[1:], standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""


@pytest.mark.parametrize("command", ["--help", "solve v-belt P1=4 n1=1430 u=3 load=moderate shifts=1"])
def test_quick_commands_import_no_heavy_library(command):
    run = subprocess.run([sys.executable, "-c", PROGRAM, *command.split()], capture_output=True, check=True)
    modules = set(run.stderr.decode().split())
    assert "click" in modules
    assert modules & HEAVY == set()
