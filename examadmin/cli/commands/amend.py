from typing import Any

import click

from examadmin.cli.base import open_office
from examadmin.cli.parameters import assessment_argument, date_option
from examadmin.cli.terms import ListsCommand, read_terms, report_plan, terms_options
from examadmin.i18n import N_


@click.command(
    "amend",
    cls=ListsCommand,
    help=N_(
        "Change an assessment's date, details or tolerances.\n\n"
        "Answers already recorded are checked again under new tolerances."
    ),
    example="examadmin amend exam --semester 4 --room 215",
)
@assessment_argument
@click.option("--group", "groups", multiple=True, help=N_("Add one or more groups."))
@date_option("--date", "day", help=N_("The day, as 10.06.2026 or 2026-06-10."))
@terms_options
def command(name: str, override: str | None, **options: Any) -> None:
    from examadmin.services.planning.assessments import amend

    report_plan(amend(open_office(), name, read_terms(options), override=override))
