import click
from click.testing import CliRunner

from examadmin.cli.reading import read_options
from examadmin.readers.source import ReadOptions


def run(*arguments):
    received = []

    @click.command()
    @read_options
    @click.argument("file")
    def command(file, options):
        received.append((file, options))

    return CliRunner().invoke(command, ["a.csv", *arguments]).exit_code, received


def test_the_options_reach_the_command_as_one_record():
    arguments = [
        "--sheet",
        "2",
        "--encoding",
        "cp866",
        "--column",
        "name=B",
        "--column",
        "T1=T1 = ?",
        "--column",
        "email=",
    ]
    assert run(*arguments) == (
        0,
        [("a.csv", ReadOptions("2", "cp866", {"name": "B", "T1": "T1 = ?", "email": ""}))],
    )


def test_a_column_without_a_role_is_wrong_usage():
    assert run("--column", "B") == (2, [])
