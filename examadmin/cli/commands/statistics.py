import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, print_table, wants_json, warn
from examadmin.cli.parameters import assessment_argument, attempt_option, group_option
from examadmin.i18n import N_

BAR_LENGTH = 40


@top_command(
    "statistics",
    help=N_(
        "Show the spread of grades, and how each question worked.\n\n"
        "It flags keys that look wrong; “key” corrects them."
    ),
    example="examadmin statistics test",
)
@assessment_argument
@group_option
@attempt_option
def command(name: str, group: str | None, attempt: int | None) -> None:
    from examadmin.domain.banks.questions import excerpt
    from examadmin.domain.reports.figures import headline, question_headers, question_row
    from examadmin.domain.reports.statistics import statistics
    from examadmin.services.core.loading import view
    from examadmin.services.exports.attempts import attempt_notices, chosen_sitting

    assessment = view(open_office(), name, group)
    sitting = chosen_sitting(assessment, attempt)
    figures = statistics(assessment, sitting.seats)
    warn([*attempt_notices(sitting, attempt), *figures.warnings])
    if wants_json():
        print_json({**vars(figures), "histogram": [bar._asdict() for bar in figures.histogram]})
        return
    click.echo("\n".join(f"{label}: {value}" for label, value in headline(figures)) + "\n")
    unit = min(1, BAR_LENGTH / max(1, *(bar.students for bar in figures.histogram)))
    width = max(len(bar.label) for bar in figures.histogram)
    for bar in figures.histogram:
        click.echo(
            f"{bar.label:{width}} {bar.low:3}-{bar.high:<3} {'#' * round(bar.students * unit)} {bar.students}"
        )
    click.echo()
    print_table(question_headers(), [question_row(q, excerpt(q.text)) for q in figures.questions])
