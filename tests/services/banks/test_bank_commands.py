from pathlib import Path

import pytest

from tests.readers.questions.reading import image

SHAFTS = "Вали\n1. Опишіть будову вала.\n2. Що таке галтель?\n"
SHAFTS += "3. Що передає момент?\nа) вісь\nб) вал\nВідповідь: б\n"
COUPLINGS = "Муфти\n1. Назвіть види муфт.\n2. Як добирають муфту?\n"


@pytest.fixture
def load(cli):
    def load(text, *options, file="bank.txt"):
        Path(file).write_text(text, "utf-8")
        return cli.json("banks", "import", file, "--name", "Деталі", *options)

    return load


def changes(result):
    return [len(result[key]) for key in ("added", "changed", "removed")]


def sections(cli):
    return [question["section"] for question in cli.json("banks", "show", "деталі")["questions"]]


def test_import_then_show_and_list(cli, load):
    assert changes(load(SHAFTS + COUPLINGS)) == [5, 0, 0]
    shown = cli.json("banks", "show", "Деталі")["questions"]
    assert shown[0] == {"kind": "open", "section": "Вали", "text": "Опишіть будову вала.", "options": []}
    assert shown[2]["options"] == [{"text": "вісь", "correct": False}, {"text": "вал", "correct": True}]
    assert "*б) вал" in cli("banks", "show", "Деталі").stdout
    assert cli.json("banks", "list") == [{"name": "Деталі", "sections": 2, "questions": 5}]


@pytest.mark.parametrize("file", ["bank.txt", "bank (copy).md"])
@pytest.mark.parametrize("text", [SHAFTS + COUPLINGS, SHAFTS.removeprefix("Вали\n")])
def test_importing_again_does_not_double(load, file, text):
    total = load(text)["total"]
    result = load(text, file=file)
    assert (result["added"], result["removed"], result["total"]) == ([], [], total)


def test_a_new_edition_says_what_was_added_changed_and_removed(cli, load):
    load(SHAFTS + COUPLINGS)
    edition = SHAFTS.replace("будову вала", "будову валів").replace("дь: б", "дь: а") + "4. Навіщо шпонка?\n"
    trial = load(edition, "--dry-run")
    assert (changes(trial), len(sections(cli))) == ([1, 2, 2], 5)
    output = cli("banks", "import", "bank.txt", "--name", "Деталі").stdout
    for line in ("+ Вали: Навіщо шпонка?", "~ Вали: Що передає момент?", "- Муфти: Назвіть види муфт."):
        assert line in output
    assert sections(cli) == ["Вали"] * 4


def test_a_renamed_section_is_the_same_section(cli, load):
    load(SHAFTS + COUPLINGS)
    assert changes(load(SHAFTS.replace("Вали", "Вали й осі") + COUPLINGS)) == [0, 3, 0]
    assert sections(cli) == ["Вали й осі"] * 3 + ["Муфти"] * 2


@pytest.mark.parametrize(
    ("heading", "file"), [("Муфти", "more.txt"), ("Муфти", "bank.txt"), ("Вали", "more.txt")]
)
def test_a_second_file_keeps_the_first_ones_questions(cli, load, heading, file):
    load(SHAFTS)
    second = COUPLINGS.replace("Муфти", heading)
    result = load(second, file=file)
    assert (changes(result), sections(cli)) == ([2, 0, 0], ["Вали"] * 3 + [heading] * 2)
    assert "--replace" in result["notices"][-1]["message"]
    assert changes(load(second, "--replace", file=file)) == [0, 0, 3]


def test_picking_lists(cli, load):
    text = SHAFTS + "Література\n1. Довідник.\n" + COUPLINGS
    found = [
        (each["number"], each["section"], each["questions"], each["taken"])
        for each in load(text, "--dry-run")["lists"]
    ]
    assert found == [(1, "Вали", 3, True), (2, "Муфти", 2, True), (3, "Література", 1, False)]
    assert "no database" in cli.refused("banks", "list")
    load(text, "--lists", "2-3")
    load(text, "--lists", "2")
    assert sections(cli) == ["Муфти", "Муфти", "Література"]
    assert "2: Муфти (2)" in cli.refused("banks", "import", "bank.txt", "--lists", "2-9")


def test_a_missing_key_is_reported_at_import_and_by_check(cli, load):
    assert "No option is marked" in load(SHAFTS.replace("Відповідь: б", ""))["notices"][0]["message"]
    findings = cli.json("banks", "check", "Деталі", "--template", "state-exam", "--papers", 4)
    assert [(each["code"], each["number"]) for each in findings] == [
        ("missing-key", 3),
        ("small-section", None),
    ]


@pytest.mark.parametrize(("file", "format"), [("out.xml", "moodle-xml"), ("out.txt", "gift")])
def test_export_and_import_again(cli, load, file, format):
    Path("shaft.png").write_bytes(image())
    load(SHAFTS + "![](shaft.png)\n" + COUPLINGS)
    assert cli.json("banks", "export", "Деталі", "-o", file, "--format", format)["questions"] == 5
    cli("banks", "import", file, "--name", "copy")
    original = cli.json("banks", "show", "Деталі")["questions"]
    assert "picture" in original[2]
    assert cli.json("banks", "show", "copy")["questions"] == original


def test_remove(cli, load):
    load(SHAFTS + COUPLINGS)
    assert "Did you mean “Муфти”" in cli.refused("banks", "remove", "Деталі", "--section", "Муфта")
    cli("banks", "remove", "Деталі", "--section", "Муфти")
    assert sections(cli) == ["Вали"] * 3
    assert cli.json("banks", "remove", "Деталі")["removed"] == 3
    assert "no question bank" in cli.refused("banks", "show", "Деталі")


def test_a_bank_in_use_is_not_removed(cli, load):
    load(SHAFTS)
    Path("group.csv").write_text("ПІБ,Група\nЯворенко Іван Петрович,М-1\n", "utf-8")
    cli("students", "import", "group.csv")
    cli(
        "plan",
        "exam",
        "--template",
        "state-exam",
        "--group",
        "М-1",
        "--date",
        "2030-06-10",
        "--bank",
        "Деталі",
    )
    assert "not closed: exam" in cli.refused("banks", "remove", "Деталі")


def test_a_sample_is_imported_or_copied_but_never_over_a_file(cli):
    assert "state-exam" in [sample["name"] for sample in cli.json("banks", "samples")]
    assert cli.json("banks", "import", "--sample", "state-exam")["total"] == 150
    cli("banks", "samples", "state-exam")
    assert cli.json("banks", "import", "state-exam.md")["unchanged"] == 150
    assert "already exists" in cli.refused("banks", "samples", "state-exam")
    assert "Did you mean" in cli.refused("banks", "import", "--sample", "state-exm")
