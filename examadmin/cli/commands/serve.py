import sys

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import report, warn
from examadmin.i18n import N_, _

LOOPBACK = ("127.0.0.1", "localhost", "::1")


@top_command(
    "serve",
    help=N_("Open the web desk: the same work in a browser, and pages where students hand in answers."),
    example="examadmin serve\nexamadmin serve --port 8080 --proxy 127.0.0.1",
)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, metavar="N", help=N_("By default 8000."))
@click.option(
    "--host",
    default=LOOPBACK[0],
    metavar="ADDRESS",
    help=N_("By default only this computer can connect; 0.0.0.0 lets the whole network in."),
)
@click.option("--proxy", metavar="ADDRESS", help=N_("The IP address of the TLS proxy in front of the desk."))
@click.option("--no-browser", is_flag=True, help=N_("Do not open the browser."))
def command(port: int, host: str, proxy: str | None, no_browser: bool) -> None:
    import webbrowser
    from threading import Thread

    from examadmin.web.app import create_app
    from examadmin.web.server import Server

    office = open_office(create=True)
    app = create_app(office)
    server = Server(app, host, port, proxy)
    token = app.extensions["examadmin"].setup_token
    setup = f"{server.url}/setup/{token}" if token else None
    lines = [_("The desk is running. Keep this window open; Ctrl+C stops it."), server.url]
    if setup:
        with office.write():  # a folder that cannot hold the database is refused now
            lines += [_("Create the administrator with this one-time link:"), setup]
    if host not in LOOPBACK and not proxy:
        warn([_("Without a TLS proxy, passwords and answers cross the network unencrypted.")])
    report("\n".join(lines), {"url": server.url, "setup_url": setup})
    if sys.stdout.isatty() and not (no_browser or proxy):
        Thread(target=webbrowser.open, args=[setup or server.url], daemon=True).start()
    server.run()
