import click

from examadmin.cli.base import Group, open_office
from examadmin.cli.output import print_json, print_table, report, wants_json
from examadmin.cli.parameters import detail_options, given
from examadmin.domain.details import GROUP_DETAILS, INSTITUTION_DETAILS
from examadmin.i18n import N_, _

command = Group(
    "groups",
    help=N_("List groups, and set the details that their forms print."),
    example="examadmin groups list",
)


@command.command("list", help=N_("List the groups."), example="examadmin groups list")
def list_() -> None:
    from examadmin.services.people.groups import list_groups

    groups = list_groups(open_office())
    if wants_json():
        print_json([group._asdict() for group in groups])
        return
    rows = [(group.name, group.students, "; ".join(group.details.values())) for group in groups]
    print_table(
        [_("Group"), _("Students"), _("Details")],
        rows,
        empty=_("There are no students yet. Import a roster."),
    )


@command.command(
    "set",
    help=N_("Set a group's details. They win over the institution's."),
    example='examadmin groups set АІ-21 --speciality "208 «Агроінженерія»" --course 2',
)
@click.argument("group")
@click.option("--rename", metavar="NAME", help=N_("A new name."))
@detail_options(
    GROUP_DETAILS | {key: INSTITUTION_DETAILS[key] for key in ("faculty", "department", "dean", "head")}
)
def set_(group: str, rename: str | None, **details: str | None) -> None:
    from examadmin.services.people.groups import change_group

    change_group(open_office(), group, given(details), rename=rename)
    report(_("Saved."), {"group": rename or group})
