import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import report, warn
from examadmin.i18n import N_, _


@top_command(
    "reset-password",
    help=N_("Give a user of the web desk a new random password."),
    example="examadmin reset-password admin",
)
@click.argument("login")
def command(login: str) -> None:
    from examadmin.services.people.accounts import reset_password

    user, password = reset_password(open_office(), login)
    if not user.active:
        warn([_("This user is blocked, and cannot sign in until an administrator allows it.")])
    data = {"login": user.login, "password": password}
    report(_("The new password of {login}: {password}").format(**data), data)
