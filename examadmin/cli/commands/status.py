from typing import TYPE_CHECKING

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, print_table, wants_json, warn
from examadmin.cli.parameters import complete_assessment
from examadmin.i18n import N_, _

if TYPE_CHECKING:
    from examadmin.domain.assessment import Assessment
    from examadmin.services.results.progress import Listings

LISTED = 30
NAMES_SHOWN = 5
COMMANDS = {
    "issue": "issue {name}",
    "draw": "drew {name} STUDENT NUMBER",
    "record": "record {name} FILE",
    "close": "close {name}",
    "retake": "retake {name} --date DATE",
    "print": "pack {name} FOLDER",
}


@top_command(
    "status",
    help=N_("List the assessments, or say what one still lacks and what comes next."),
    example="examadmin status\nexamadmin status exam",
)
@click.argument("name", required=False, shell_complete=complete_assessment)
@click.option("--all", "everything", is_flag=True, help=N_("List old assessments too."))
def command(name: str | None, everything: bool) -> None:
    from examadmin.services.core.loading import view
    from examadmin.services.results.progress import list_assessments

    if name:
        _show_one(view(open_office(), name))
    else:
        _show_list(list_assessments(open_office(), limit=None if everything else LISTED))


def _show_list(listings: "Listings") -> None:
    if listings.total > len(listings.shown):
        warn(
            [
                _("Shown: {shown} of {total}. Use --all for the rest.").format(
                    shown=len(listings.shown), total=listings.total
                )
            ]
        )
    if wants_json():
        print_json([listing._asdict() for listing in listings.shown])
        return
    print_table(
        [_("Name"), _("Kind"), _("Groups"), _("Date"), _("Next step")],
        [
            (a.name, a.template, ", ".join(a.groups), f"{a.date:%d.%m.%Y}", a.progress.advice)
            for a in listings.shown
        ],
        empty=_("There are no assessments yet. Start one with “plan”."),
    )


def _show_one(assessment: "Assessment") -> None:
    from examadmin.domain.reports.progress import progress

    state, sitting = progress(assessment), assessment.current
    quoted = f'"{assessment.name}"' if " " in assessment.name else assessment.name
    next_command = "examadmin " + COMMANDS[state.step].format(name=quoted)
    if wants_json():
        facts = {
            "name": assessment.name,
            "date": sitting.date,
            "attempt": sitting.attempt,
            "closed": sitting.closed,
        }
        print_json({**facts, "progress": state, "command": next_command})
        return
    click.echo(
        f"{assessment.name}: {assessment.title}, {', '.join(assessment.groups)}, {sitting.date:%d.%m.%Y}"
    )
    summary = _("Attempt {attempt}. Results: {decided} of {listed}.")
    click.echo(summary.format(attempt=sitting.attempt, decided=state.decided, listed=state.listed))
    for gap in state.gaps:
        few = len(gap.students) <= NAMES_SHOWN
        who = "; ".join(gap.students) if few else _("students: {count}").format(count=len(gap.students))
        click.echo(f"  - {gap.what}" + (f" - {who}" if who else ""))
    click.echo(f"{_('Next step')}: {state.advice}\n  {next_command}")
