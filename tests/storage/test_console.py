import io
import json
import sys

import pytest

from examadmin.cli.console import prepare_console
from examadmin.cli.main import main


def console(monkeypatch, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    return lambda: stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "text", "shown"),
    [
        ("cp866", "«Ґудзь Ілля» — п’ять із “Їжак” № 5…", '"Гудзь Iлля" - п\'ять iз "Їжак" № 5...'),
        ("cp1251", "«Ґудзь Ілля» — п’ять", "«Ґудзь Ілля» — п’ять"),
        ("cp1251", "σ₁ ≤ 2×Δ, хв⁻¹, мм², Müller", "sigma1 <= 2xDelta, хв^-1, мм^2, Muller"),
        ("cp866", "李", "\\u674e"),
        ("utf-8", "σ \udcff", "σ \\udcff"),
    ],
)
def test_missing_letters_get_readable_stand_ins(monkeypatch, encoding, text, shown):
    printed = console(monkeypatch, encoding)
    prepare_console()
    print(text, end="")
    assert printed() == shown


@pytest.mark.parametrize("encoding", ["cp866", "cp1251"])
def test_tables_help_and_json_on_a_code_page(cli, database, monkeypatch, encoding):
    def run(*words):
        printed = console(monkeypatch, encoding)
        monkeypatch.setattr(sys, "argv", ["examadmin", "--lang", "uk", "--db", database, *words])
        with pytest.raises(SystemExit):
            main()
        return printed()

    cli("students", "add", "Ґудзь Ілля", "--group", "АІ-21")
    for text in run("students", "list"), run("--help"), run("results", "Ґудзь"):
        assert "удзь" in text or "examadmin demo" in text
        assert not set(text) & set("?\\")
    assert json.loads(run("students", "list", "--json"))[0]["name"] == "Ґудзь Ілля"
