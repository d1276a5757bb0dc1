from pathlib import Path

import click

from examadmin.cli.base import top_command
from examadmin.cli.output import print_json, print_table, report, wants_json
from examadmin.cli.parameters import FILE
from examadmin.i18n import N_, _


@top_command(
    "templates",
    help=N_("List the built-in templates and scales, or copy one to make your own."),
    example="examadmin templates\nexamadmin templates course-project -o our-project.toml",
    database=False,
)
@click.argument("name", required=False)
@click.option("-o", "--output", type=FILE, help=N_("Write the copy to this file."))
def command(name: str | None, output: Path | None) -> None:
    from examadmin.files import write_file
    from examadmin.services.core.definitions import builtin_definitions, builtin_text

    if name and output:
        write_file(output, builtin_text(name).encode())
        report(_("Written: {path}").format(path=output), {"file": output})
    elif name:
        report(builtin_text(name), {"id": name, "text": builtin_text(name)})
    elif wants_json():
        print_json([listing._asdict() for listing in builtin_definitions()])
    else:
        kinds = {"template": _("template"), "scale": _("scale")}
        rows = [(listing.id, kinds[listing.kind], listing.title) for listing in builtin_definitions()]
        print_table([_("Name"), _("Kind"), _("Title")], rows)
