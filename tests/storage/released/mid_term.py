"""Makes a small database in the middle of a term, and says what it holds.

The description is all that the tests know of a stored sample, so this file may change with the format.
"""

import re
from pathlib import Path

from tests.released import term
from tests.released.term import CHAIR, CLERK, ENGINEER, GRADUATES, GROUP, LECTURER
from tests.services.faculty import Faculty
from tests.web.desk import Browser, words

USERS = [
    {"id": 1, "login": "admin", "name": CHAIR, "role": "administrator", "active": True},
    {"id": 2, "login": "secretary", "name": CLERK, "role": "secretary", "active": True},
    {"id": 3, "login": "examiner", "name": LECTURER, "role": "examiner", "active": True},
    {"id": 4, "login": "retired", "name": ENGINEER, "role": "examiner", "active": False},
]
ASKED = ("T1", "d1", "d2", "V")
FINISHING = [
    ["mark", "exam", "B5", "1=70", "2=74"],
    ["close", "exam"],
    ["mark", "oral", "B2", "2=64"],
    *(["attendance", "oral", book, "absent"] for book in ("B3", "B4", "B5")),
    ["close", "oral"],
    ["mark", "test", "B4", "1=65"],
    ["attendance", "test", "B5", "absent"],
    ["close", "test"],
    *(["attendance", "task", book, "absent"] for book in ("B4", "B5")),
    ["mark", "task", "B3", "1=61"],
    ["close", "task"],
    ["mark", "thesis", "B7", "1.2=78", "1.3=80"],
    ["close", "thesis"],
]
"""Commands that finish and close every open attempt."""


def make(cli):
    """Works in the current folder, on dates so long past that no rule depends on today's."""
    faculty = Faculty(cli, Path())
    cli("settings", "--institution", "Степовий аграрно-технічний університет")
    faculty.add_group(GROUP, 5)
    faculty.add_group(GRADUATES, 2)
    for stage in (_exams, _test, _calculations, _thesis):
        stage(faculty)
    users = [{**user, "password": f"{user['login']} of the sample"} for user in USERS]
    with term.desk(cli.environment["EXAMADMIN_DB"]) as app:
        hand_in = _hand_in(faculty, _add_users(app, users), Browser(app))
    cli("override", "task", "B2", "T1", "50%", "--reason", "помилка лише в одиницях")
    return {"users": users, "hand_in": hand_in, "printed": _printed(cli)}


def finish(cli):
    """Changes the database, so it comes after the sample is stored."""
    for command in FINISHING:
        cli(*command)
    lines = [f"results {command[1]}" for command in FINISHING if command[0] == "close"]
    return {"commands": FINISHING, "printed": {line: cli.json(*line.split()) for line in lines}}


def _exams(faculty):
    cli = faculty.cli
    faculty.add_bank("bank", sections=2, questions=8)
    for name, date in (("exam", "09.06.2025"), ("oral", "02.06.2025")):
        faculty.plan(name, date=date)
        cli("commission", name, "--chair", CHAIR, "--member", LECTURER, "--secretary", CLERK)
        cli("examiners", name, f"1={LECTURER}", f"2={ENGINEER}")
        cli("issue", name, "--seed", 1, "--papers", 6)
    faculty.record({"B1": [90, "85,5"], "B2": [72, ""]}, name="oral", parts=2)
    cli("attendance", "exam", "B5", "absent")
    faculty.record({"B1": 92, "B2": [70, 77], "B3": 64, "B4": 45}, parts=2)
    cli("close", "exam")
    cli("correct", "exam", "B2", "2=88", "--reason", "помилка перенесення оцінки")
    cli("retake", "exam", "--date", "23.06.2025")
    cli("mark", "exam", "B4", "1=62", "2=66")


def _test(faculty):
    cli = faculty.cli
    cli("banks", "import", term.write("quiz.md", term.QUIZ))
    faculty.plan("test", "module-test", "--bank", "quiz", date="20.03.2025")
    cli("issue", "test", "--seed", 2)
    cli("record", "test", term.quiz_answers(faculty, "test", ["B1", "B2", "B3"]))
    cli("key", "test", 2, "б", "--reason", "помилка в ключі")


def _calculations(faculty):
    cli, checking = faculty.cli, ("--method", "v-belt", "--ask", ",".join(ASKED), "--tolerance", 2)
    for seed, name in enumerate(("belt", "task"), 3):
        faculty.plan(name, "qualification-task", *checking, date=f"1{seed}.05.2025")
        cli("issue", name, "--seed", seed)
    sheets = {f"B{number}": _answers(faculty, f"B{number}", "belt") for number in range(1, 6)}
    sheets["B3"]["V"] = "99"
    cli("record", "belt", faculty.answers_file(sheets))
    cli("close", "belt")
    cli("override", "belt", "B3", "V", "correct", "--reason", "описка під час переписування")


def _answers(faculty, book, name):
    solved = faculty.solved(book, name)
    return {step: f"{solved[step]:.4g}" for step in ASKED}


def _thesis(faculty):
    cli = faculty.cli
    faculty.plan("thesis", "thesis", group=GRADUATES, date="25.06.2025")
    for book, topic in (("B6", "Різальний апарат косарки"), ("B7", "Привод транспортера")):
        cli("works", "set", "thesis", book, "--topic", topic, "--supervisor", LECTURER)
    cli("commission", "thesis", "--chair", CHAIR, "--member", LECTURER, "--member", ENGINEER)
    for step in ("format-control", "review", "admission"):
        cli("approve", "thesis", "B6", "--step", step)
    cli("mark", "thesis", "B6", "1.1=92", "1.2=88", "1.3=95")
    cli("mark", "thesis", "B7", "1.1=75", "--override", "дозвіл декана")


def _add_users(app, users):
    first, *others = users
    administrator = term.first_administrator(app, first["login"], first["name"], first["password"])
    for user in others:
        administrator.post("/users", {key: user[key] for key in ("login", "name", "role", "password")})
        if not user["active"]:
            administrator.post("/users/change", user=user["id"], role=user["role"])
    return administrator


def _hand_in(faculty, office, student):
    closed, address = (term.address(faculty.cli, name) for name in ("belt", "task"))
    office.post(f"{closed}/hand-in", deadline="2025-05-13T18:00", tries=1, release="deadline")
    office.post(f"{address}/hand-in", tries=3, release="closed")
    *live, revoked = term.student_links(office, address)
    office.post(f"{address}/hand-in/link", student=5)

    def typed(book, **slips):
        return {f"1.{step}": text for step, text in (_answers(faculty, book, "task") | slips).items()}

    # What each student hands in, and then leaves unsent.
    work = {
        "B1": ([typed("B1", V="1"), typed("B1")], {}),
        "B2": ([typed("B2", T1="98765")], typed("B2", T1="12,5 Н·м")),
        "B3": ([], {"1.T1": "31,4", "1.d1": "0,125 м"}),
        "B4": ([], {}),
    }
    links = []
    for link, (book, (sent, draft)) in zip(live, work.items(), strict=True):
        receipts = [re.search(r"Receipt: (\w+)", words(student.hand_in(link, each)))[1] for each in sent]
        if draft:
            student.post(link, draft, do="draft")
        name = faculty.results("task")[book]["name"]
        links.append({"link": link, "student": name, "receipts": receipts, "draft": draft})
    return {
        "assessment": "task",
        "address": address,
        "tries": 3,
        "live": links,
        "revoked": revoked,
        "past_deadline": {
            "link": term.student_links(office, closed)[0],
            "address": closed,
            "month": "2025-05",
        },
    }


def _printed(cli):
    """JSON by command line, without the keys that hold advice, whose wording may change."""
    printed = {"verify": cli.json("verify")}

    def keep(line, *keys):
        output = cli.json(*line.split())
        printed[line] = [{key: row[key] for key in keys} for row in output] if keys else output
        return output

    for assessment in keep("status", "name", "template", "groups", "date", "attempt", "closed"):
        name = assessment["name"]
        for attempt in range(1, assessment["attempt"] + 1):
            keep(f"results {name} --attempt {attempt}")
            keep(f"show {name} --attempt {attempt}")
        log = keep(
            f"log {name}", "position", "at", "author", "attempt", "student", "kind", "key", "value", "reason"
        )
        for seal in (entry for entry in log if entry["kind"] == "seal"):
            keep(f"verify {seal['value']}")
    for name in ("belt", "task"):
        keep(f"feedback {name}", "record_book", "score", "overrides")
    keep("works list thesis")
    keep("examiners exam", "part", "max", "examiner")
    return printed
