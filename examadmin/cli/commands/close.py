from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import report, warn
from examadmin.cli.parameters import assessment_argument
from examadmin.i18n import N_, _


@top_command(
    "close",
    help=N_("Close the attempt: its statements get a fingerprint and take no more marks."),
    example="examadmin close exam",
)
@assessment_argument
def command(name: str) -> None:
    from examadmin.services.results.closing import close

    outcome = close(open_office(), name)
    warn(outcome.notices)
    statements = [
        {"group": group, "number": statement.number, "fingerprint": statement.fingerprint}
        for group, statement in outcome.sitting.statements.items()
    ]
    line = _("Statement № {number} of {group} is closed. Fingerprint: {fingerprint}")
    data = {"attempt": outcome.sitting.attempt, "statements": statements}
    report("\n".join(line.format(**statement) for statement in statements), data)
