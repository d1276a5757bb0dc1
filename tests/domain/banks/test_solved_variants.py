import math
import re
from pathlib import Path

import pytest

from tests.readers.questions.reading import questions, read

BELTS = ("banks", "export", "--method", "v-belt", "--variants", 5, "--seed", 1)


def exported(name):
    return questions(read(Path(name).read_bytes(), name))


def stated(question, symbol):
    return float(re.search(rf" {symbol} = ([\d,]+)", question.text)[1].replace(",", "."))


@pytest.mark.parametrize("file", ["belts.xml", "belts.gift"])
def test_each_key_follows_from_the_statement_alone(cli, file):
    cli(*BELTS, "--step", "V", "--step", "a", "-o", file)
    found = exported(file)
    assert len({question.text for question in found}) == 10
    for question in found[:5]:
        speed = math.pi * stated(question, "d_1") * stated(question, "n_1") / 60_000
        assert (float(question.value), question.unit) == (pytest.approx(speed, rel=1e-3), "м/с")
        assert float(question.tolerance) == pytest.approx(0.02 * speed, rel=0.01)
    for question in found[5:]:
        d1, d2, length = (stated(question, symbol) for symbol in ("d_1", "d_2", "L"))
        least = 0.55 * (d1 + d2)
        shortest = 2 * least + math.pi * (d1 + d2) / 2 + (d2 - d1) ** 2 / (4 * least)
        assert float(question.value) == pytest.approx(least + (length - shortest) / 2, rel=1e-3)


def test_the_same_seed_gives_the_same_file(cli):
    cli(*BELTS, "-o", "a.xml")
    cli(*BELTS, "-o", "b.xml")
    assert len(exported("a.xml")) == 5
    assert Path("a.xml").read_bytes() == Path("b.xml").read_bytes()


@pytest.mark.parametrize(("step", "cause"), [("d1", "Only a calculated step"), ("v", "Did you mean “V”")])
def test_a_choice_or_an_unknown_step_is_refused(cli, step, cause):
    assert cause in cli.refused(*BELTS, "--step", step, "-o", "a.xml")
    assert not Path("a.xml").exists()


def test_a_banks_reference_to_a_method_is_solved_on_request(cli):
    Path("bank.md").write_text("## Паси\n1. Розрахуйте привод.\nМетод: v-belt (V)\nСкладність: 2", "utf-8")
    cli("banks", "import", "bank.md")
    assert "--variants" in cli("banks", "export", "bank", "-o", "a.xml").stderr
    cli("banks", "export", "bank", "-o", "a.xml", "--variants", 3)
    found = [(each.kind, each.text.split("\n")[0], each.difficulty) for each in exported("a.xml")]
    assert found == [("numeric", "Розрахуйте привод.", 2)] * 3


@pytest.mark.parametrize("reference", ["v-belts", "v-belt (speed)"])
def test_check_finds_a_reference_to_nothing(cli, reference):
    Path("bank.md").write_text(f"1. Розрахуйте привод.\nМетод: {reference}", "utf-8")
    assert "question 1" in cli("banks", "import", "bank.md").stderr
    assert [finding["code"] for finding in cli.json("banks", "check", "bank")] == ["unknown-method"]
