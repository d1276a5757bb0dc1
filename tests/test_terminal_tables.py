from examadmin.cli.columns import table_lines


def test_columns_are_aligned_and_a_missing_value_is_blank():
    lines = table_lines(["ПІБ", "P1\nкВт", "Бал"], [["Ґава Олег", None, 100], ["Іскра", 4, 7]], 80)
    assert lines == [
        "ПІБ         P1    Бал",
        "            кВт",
        "─────────────────────",
        "Ґава Олег         100",
        "Іскра       4     7",
    ]


def test_the_widest_column_is_folded_to_fit_and_loses_nothing():
    lines = table_lines(["Name", "Mark"], [["Барвінок Ніна Петрівна", 95]], 20)
    assert lines[2:] == ["Барвінок Ніна   95", "Петрівна"]


def test_a_text_cannot_control_the_terminal():
    assert table_lines(["Name"], [["a\x1b[2Jb\rc"]], 80)[2] == "a [2Jb c"
