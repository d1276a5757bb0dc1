from pathlib import Path

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, print_table, wants_json
from examadmin.cli.parameters import FILE, detail_options, given
from examadmin.domain.details import DETAILS, INSTITUTION_DETAILS
from examadmin.i18n import N_, _


@top_command(
    "settings",
    help=N_("Show or set the institution's details and grading scale."),
    example='examadmin settings --institution "Придніпровський аграрний університет" --city Придніпровськ\n'
    "examadmin settings --scale ects-74",
)
@detail_options(INSTITUTION_DETAILS)
@click.option(
    "--scale", metavar="NAME|FILE", help=N_("The scale of every assessment that is not yet closed.")
)
@click.option("--file", type=FILE, help=N_("Take the details, wording and scale from an institution file."))
def command(scale: str | None, file: Path | None, **details: str | None) -> None:
    from examadmin.domain.definitions import localized
    from examadmin.services.core.settings import change_settings, get_settings

    if given(details) or scale or file:
        settings = change_settings(open_office(create=True), given(details), scale=scale, file=file)
    else:
        settings = get_settings(open_office())
    stored, bands = settings.institution.details, settings.scale.best_first
    if wants_json():
        scale_data = [
            {"from": b.low, "to": b.high, "ects": b.ects, "national": localized(b.national, "uk")}
            for b in bands
        ]
        print_json({"details": stored, "wording": settings.institution.wording, "scale": scale_data})
        return
    rows = [
        (_(label), stored.get(key)) for key, label in DETAILS.items() if key in INSTITUTION_DETAILS | stored
    ]
    limits = ", ".join(f"{band.ects or localized(band.national)} {band.low}-{band.high}" for band in bands)
    print_table([_("Setting"), _("Value")], [*rows, (_("Scale"), limits)])
