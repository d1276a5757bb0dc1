import click

from examadmin.cli.base import Group, open_office
from examadmin.cli.output import print_json, print_table, report, wants_json
from examadmin.i18n import N_, _

command = Group(
    "staff", help=N_("Examiners, supervisors and commission members."), example="examadmin staff list"
)


@command.command("list", help=N_("List the staff."), example="examadmin staff list")
def list_() -> None:
    from examadmin.services.people.staff import list_staff

    people = list_staff(open_office())
    if wants_json():
        print_json([{"name": person.name, "title": person.title} for person in people])
        return
    empty = _("There is no staff yet. People are added when a command first names them.")
    print_table([_("Full name"), _("Degree and post")], [(p.name, p.title) for p in people], empty=empty)


@command.command(
    "set",
    help=N_("Add a person, or correct a name or title."),
    example='examadmin staff set "Гайдук Олена Петрівна" --title "к. т. н., доцент"',
)
@click.argument("person")
@click.option("--title", help=N_("Degree and post"))
@click.option("--rename", metavar="NAME", help=N_("A new name."))
def set_(person: str, title: str | None, rename: str | None) -> None:
    from examadmin.services.people.staff import set_staff

    saved = set_staff(open_office(create=True), person, title=title, rename=rename)
    report(_("Saved."), {"name": saved.name, "title": saved.title})
