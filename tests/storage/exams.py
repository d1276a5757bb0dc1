"""A small state exam, and ways to look at what a database holds."""

from pathlib import Path

from sqlalchemy import select, text

from examadmin.services.core.office import Office
from examadmin.storage.schema import METADATA

SYLLABLES = ["ба", "ві", "ґо", "ду", "же", "зи", "ко", "лю", "ми", "ня"]


def book(number):
    return f"24-{number:03}"


def name(number):
    return "".join(SYLLABLES[int(digit)] for digit in f"{number:03}").title() + "ленко Ілля Євгенович"


def enrol(cli, students):
    rows = [f"{name(n)},{book(n)},АІ-21,student{n}@example.org" for n in range(1, students + 1)]
    Path("roster.csv").write_text("\n".join(["ПІБ,№ залікової книжки,Група,E-mail", *rows]), "utf-8")
    cli("students", "import", "roster.csv")


def plan_exam(cli, students=8):
    enrol(cli, students)
    cli("banks", "import", "--sample", "state-exam", "--name", "bank")
    cli(
        "plan",
        "exam",
        "--template",
        "state-exam",
        "--group",
        "АІ-21",
        "--date",
        "2030-06-10",
        "--bank",
        "bank",
    )


def points(number):
    return 60 + number % 41


def marks_file(numbers, file="marks.csv"):
    """All five marks of a student are `points`, and so is their mean."""
    rows = [",".join([book(number), *[str(points(number))] * 5]) for number in numbers]
    Path(file).write_text("\n".join(["№ залікової книжки,1,2,3,4,5", *rows]), "utf-8")
    return file


def hold_exam(cli, students=8):
    plan_exam(cli, students)
    cli("issue", "exam", "--seed", 7)
    cli("record", "exam", marks_file(range(1, students + 1)))
    cli("close", "exam")


def seen(cli, assessment="exam"):
    return {
        "papers": cli.json("show", assessment)["papers"],
        "results": cli.json("results", assessment),
        "verify": cli.json("verify"),
    }


def all_rows(database):
    with Office.open(database) as office, office.read() as session:
        return {
            table.name: session.execute(select(table).order_by(*table.primary_key)).all()
            for table in METADATA.sorted_tables
        }


def execute(database, statement):
    with Office.open(database) as office, office.write() as session:
        session.execute(text(statement))
