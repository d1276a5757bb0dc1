"""A made-up faculty, set up through the commands."""

import csv
from pathlib import Path

GROUP = "АІ-21"
CHAIR, MEMBER, SECRETARY = "Гайдук Олена Петрівна", "Лозовий Ігор Іванович", "Яремчук Ольга Юріївна"
STUDENTS = {
    "00417": "Бондар Андрій Іванович",
    "24-002": "Ґудзь Євгенія Іллівна",
    "24-003": "Їжакевич Юрій Петрович",
    "24-004": "Мельник Софія Олегівна",
    "24-005": "Ткач Олег Васильович",
}
# 90 A; 74.6, so 75 C; 40 FX; absent; not admitted.
MARKS = [[90, 90, 89, 89, 90], [75, 75, 75, 74, 74], [40] * 5, ["н/з"], ["не допущений"]]


def write_table(name, rows):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";").writerows(rows)
    return name


def enrol(cli, students=STUDENTS, group=GROUP):
    rows = [["ПІБ", "№ залікової книжки"], *([name, book] for book, name in students.items())]
    cli("students", "import", write_table("roster.csv", rows), "--group", group)
    cli("settings", "--institution", "Придніпровський аграрний університет", "--dean", "Сивак Петро Ілліч")
    cli(
        "groups",
        "set",
        group,
        "--speciality",
        "208 «Агроінженерія»",
        "--qualification",
        "бакалавр з агроінженерії",
    )


def plan(cli, name, template, *options):
    cli("plan", name, "--template", template, "--group", GROUP, "--date", "2036-06-10", *options)


def plan_exam(cli, *options, template="state-exam"):
    cli("banks", "import", "--sample", "state-exam", "--name", "bank")
    plan(cli, "exam", template, "--bank", "bank", *options)


def appoint(cli, name):
    cli("commission", name, "--chair", CHAIR, "--member", MEMBER, "--secretary", SECRETARY)


def record(cli, books=STUDENTS, marks=MARKS):
    rows = [
        ["№ залікової книжки", 1, 2, 3, 4, 5],
        *([book, *row] for book, row in zip(books, marks, strict=True)),
    ]
    cli("record", "exam", write_table("marks.csv", rows))


def export(cli, name, document, ending="pdf", *options):
    path = Path(f"{document}.{ending}")
    cli("export", name, document, "-o", path, *options)
    return path
