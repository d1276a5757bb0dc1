"""A toy kind of part, whole in one module: each student converts a power of their own into watts."""

from fractions import Fraction
from random import Random

from examadmin.domain.marks.answer_rows import answered_paper, without_dash
from examadmin.domain.marks.entry_columns import EntryColumn
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.writing import put_answers, require_present
from examadmin.domain.papers.content import Prompt
from examadmin.domain.parts.behaviour import PartBehaviour, Supply


class ConversionPart(PartBehaviour):
    kind = "conversion"
    paper_key = "kilowatts"
    checked = True

    def supply(self, assessment, sources):
        return Powers(assessment.parts_of(self.kind))

    def prompt(self, assessment, paper, part):
        kilowatts = paper.share(self.paper_key)[part]
        return Prompt(
            f"{kilowatts} кВт у ватах", f"Переведіть {kilowatts} кВт у вати.", lines=["Без округлення."]
        )

    def answer_columns(self, assessment):
        return [
            EntryColumn(f"W{part}", Kind.ANSWERS, part, "watts", "Потужність у ватах")
            for part in assessment.parts_of(self.kind)
        ]

    def answer_taker(self, edit, file, stated):
        return Watts()


class Powers(Supply):
    def __init__(self, parts):
        self.parts = parts

    def draw(self, numbers, seed):
        draws = Random(seed)
        return [{part: 2 + int(draws.random() * 900) for part in self.parts} for _number in numbers]


class Watts:
    def record(self, intake, columns):
        [column] = columns
        right = str(answered_paper(intake.seat).share(ConversionPart.paper_key)[column.part] * 1000)
        offered = {"watts": without_dash(intake.cells[column.key].text)}
        if answers := intake.accepted_answers(column.part, offered):
            require_present(intake.seat)
            share = Fraction(answers["watts"] == right)
            put_answers(
                intake.edit, intake.seat, column.part, share, {"answers": answers, "source": intake.file}
            )

    def finish(self):
        pass
