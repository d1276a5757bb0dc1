"""Made-up people and files, and the steps that most tests start from."""

import csv
import itertools

SURNAMES = ["Абрикос", "Барвінок", "Вересень", "Гарбуз", "Ґава", "Дубок", "Євшан", "Жолудь", "Зерно", "Іскра"]
GIVEN_NAMES = ["Олег Іванович", "Ніна Петрівна", "Тарас Юрійович", "Леся Ігорівна", "Юрій Остапович"]
NAMES = [f"{surname} {given}" for given in GIVEN_NAMES for surname in SURNAMES]


class Faculty:
    def __init__(self, cli, folder):
        self.cli, self.folder = cli, folder
        self._files = itertools.count(1)
        self._students = itertools.count(1)

    def table(self, *rows, name=None):
        path = self.folder / (name or f"table-{next(self._files)}.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=";").writerows(rows)
        return path

    def add_group(self, group, size):
        rows = [(NAMES[number - 1], f"B{number}") for number in itertools.islice(self._students, size)]
        self.cli("students", "import", self.table(("ПІБ", "№ залікової книжки"), *rows), "--group", group)

    def add_bank(self, name, sections, questions, word="Питання"):
        lines = []
        for section in range(1, sections + 1):
            lines.append(f"## Розділ {section}")
            lines += [f"{n}. {word} {section}-{n} про будову машини." for n in range(1, questions + 1)]
        path = self.folder / f"bank-{next(self._files)}.md"
        path.write_text("\n".join(lines), "utf-8")
        self.cli("banks", "import", path, "--name", name)

    def plan(self, name="exam", template="state-exam", *options, group="АІ-21", date="2026-06-10", status=0):
        bank = ("--bank", "bank") if template.startswith("state-exam") and "--bank" not in options else ()
        arguments = ("--template", template, "--group", group, "--date", date, *bank, *options)
        return self.cli("plan", name, *arguments, status=status)

    def marks_file(self, marks, parts=5):
        """A student's marks are a list, or one value for every part."""
        rows = [
            (book, *(value if isinstance(value, list) else [value] * parts)) for book, value in marks.items()
        ]
        return self.table(("№ залікової книжки", *range(1, parts + 1)), *rows)

    def record(self, marks, *options, name="exam", parts=5, status=0):
        return self.cli("record", name, self.marks_file(marks, parts), *options, status=status)

    def sat_exam(self, name="exam", date="2026-06-10", **marks):
        """A closed exam in which everyone not named got 80."""
        self.plan(name, date=date)
        self.cli("issue", name, "--seed", 1)
        self.record({f"B{number}": 80 for number in range(1, 7)} | marks, name=name)
        return self.cli.json("close", name)

    def results(self, name="exam", *options):
        return {row["record_book"]: row for row in self.cli.json("results", name, *options)}

    def grade(self, book, name="exam"):
        row = self.results(name)[book]
        return (row["points"], row["ects"], row["national"]) if row["status"] == "graded" else row["status"]

    def papers(self, name="exam"):
        return self.cli.json("show", name)["papers"]

    def paper_of(self, book, name="exam"):
        return next(paper for paper in self.papers(name) if book in paper["students"])

    def log(self, name="exam", kind=None):
        return [entry for entry in self.cli.json("log", name) if kind in (None, entry["kind"])]

    def solved(self, book, name, **pins):
        """The solver's values for a student's variant, without the givens."""
        paper = self.paper_of(book, name)
        values = [f"{key}={value}" for key, value in (paper["given"] | pins).items()]
        solution = self.cli.json("solve", paper["method"], *values)["values"]
        return {step: value for step, value in solution.items() if step not in paper["given"]}

    def answers_file(self, answers):
        steps = list(dict.fromkeys(step for sheet in answers.values() for step in sheet))
        rows = [(book, *(sheet.get(step, "") for step in steps)) for book, sheet in answers.items()]
        return self.table(("№ залікової книжки", *steps), *rows)
