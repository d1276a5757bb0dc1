from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import report
from examadmin.cli.parameters import assessment_argument
from examadmin.i18n import N_, _


@top_command(
    "cancel",
    help=N_("Delete an assessment planned by mistake, if it has no marks."),
    example="examadmin cancel exam",
)
@assessment_argument
def command(name: str) -> None:
    from examadmin.services.planning.assessments import cancel

    cancel(open_office(), name)
    report(_("“{name}” is deleted.").format(name=name), {"name": name})
